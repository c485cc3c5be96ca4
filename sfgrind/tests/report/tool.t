#!/usr/bin/perl
# sfgrind-report on the tool's own XML: fresh, and format-1.xml, stored from release 0.1.0.
# The stored file must keep opening, so never write it again.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Temp qw(tempdir);
use JSON::PP   qw(decode_json);
use Test::More;
use Sfgrind::Run qw(source_root build_root run);

my $scratch = tempdir( CLEANUP => 1 );
my $stored  = "$RealBin/format-1.xml";

sub report {
    my @arguments = @_;
    my $program   = build_root() . '/sfgrind/report/sfgrind-report';
    return run( [ $program, '--source-root', source_root(), @arguments ] );
}

sub check_program {
    my ( $xml, $program ) = @_;
    run( [ build_root() . '/vg-in-place', '--xml=yes', "--xml-file=$scratch/$xml", $program ] );
    return "$scratch/$xml";
}

sub outline {
    my ($result) = @_;
    my @locations = ( @{ $result->{locations} }, @{ $result->{relatedLocations} // [] } );
    return join q{ }, $result->{ruleId},
      map { $_->{logicalLocations}[0]{fullyQualifiedName} } @locations;
}

my @compile = ( 'gcc', '-g', '-I', source_root() . '/include' );
run( [ @compile, "$RealBin/every_kind.c", '-o', "$scratch/every_kind" ] );
my $fresh = check_program( 'fresh.xml', "$scratch/every_kind" );

for my $file ( $stored, $fresh ) {
    my $run = report( '--format=sarif', $file );
    is $run->{err}, q{}, "$file opens";
    is_deeply [ map { outline($_) } @{ decode_json( $run->{out} )->{runs}[0]{results} } ],
      [
        'determinacy-race main fill',
        'commutativity-violation operate operate',
        'purity-violation clear',
        'annotation-error main'
      ],
      'each kind, at the place of the user';
    like report( '--format=html', $file )->{out},
      qr{"task"><title>task 2 .*"task unjoined"><title>task 3 }s, 'the drawing';
}
like report( '--format=html', $fresh )->{out}, qr{<mark><i>\d+</i> +message\[7\] = 0;}, 'an excerpt';
is report( '--baseline', $stored, $fresh )->{status}, 0, 'the stored file serves as a baseline';
like report( check_program( 'serial.xml', '/bin/true' ) )->{out}, qr/^Not checked: .*parallelism/m,
  'a run without parallelism';

done_testing;
