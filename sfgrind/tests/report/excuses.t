#!/usr/bin/perl
# Suppressions and baselines. Release 0.1.0 wrote the files in released/, with only its folders
# renamed since. They must keep working, so never write them again.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Temp qw(tempdir);
use Test::More;
use Sfgrind::Compile qw(compile program_path);
use Sfgrind::Packages qw(lacking subtest_with);
use Sfgrind::Run     qw(build_root spew run);

my $scratch = tempdir( CLEANUP => 1 );

sub build {
    my ( $source, @extra ) = @_;
    my $program = program_path( "$RealBin/$source", join q{}, 'gcc-O2', @extra );
    compile( "$RealBin/$source", 'gcc-O2', $program, @extra );
    return $program;
}

sub check {
    my @arguments = @_;
    return run( [ build_root() . '/vg-in-place', '-q', @arguments ] )->{err};
}

sub with_suppressions {
    my ( $text, @command ) = @_;
    spew( "$scratch/supp", $text );
    return check( "--suppressions=$scratch/supp", @command );
}

sub against_baseline {
    my ( $name, @command ) = @_;
    check( '--xml=yes', "--xml-file=$scratch/run.xml", @command );
    my $report = build_root() . '/sfgrind/report/sfgrind-report';
    return run( [ $report, "--baseline=$RealBin/released/$name.xml", "$scratch/run.xml" ] )->{out};
}

my ( $c, $cxx ) = ( build('advice.c'), build( 'mistakes.cpp', '-gdwarf-5' ) );
my $fortran = lacking('gfortran') ? undef : build('mistakes.f90');
my %runs = (
    same_value => [ $c,   'same_value' ],
    locks      => [ $c,   'locks' ],
    tail_calls => [ $c,   'tail_calls' ],
    sum        => [ $cxx, 's' ],
    map        => [ $cxx, 'm' ],
    heat       => [$fortran],
);

sub check_run {
    my ($name)    = @_;
    my @command   = @{ $runs{$name} };
    my $generated = check( '--gen-suppressions=all', @command ) =~ s/^==.*\n//mgr;
    like $generated, qr/\A(?:[{]\n.*\n +sfgrind:Race\n +fun:\S+\n[}]\n)+\z/, "$name: one frame each";
    is with_suppressions( $generated, '--omp-threads=2', @command ), q{}, "$name: silenced, with another team";
    like against_baseline( $name, @command ), qr/^0 new findings in 1 run, [1-9]/, "$name: stored baseline";
    return;
}
subtest_with [ $_ eq 'heat' ? 'gfortran' : () ], $_ => \&check_run, $_ for sort keys %runs;
for my $name (qw(same_value tail_calls sum heat)) {
    is check( "--suppressions=$RealBin/released/$name.supp", @{ $runs{$name} } ), q{}, "$name: stored suppressions";
}
like against_baseline( 'locks', $c, 'tail_calls' ), qr/^2 new findings/m, 'a baseline excuses no other race';
like check( "--suppressions=$RealBin/released/sum.supp", $cxx, 'g' ), qr/Determinacy race/,
    'nor does a suppression';

sub by_variable {
    my ( $pattern, @command ) = @_;
    my $text = with_suppressions( "{\n name\n sfgrind:Variable\n $pattern\n obj:*\n}\n", @command );
    return join q{ }, $text =~ /race: .*, on (.*)/g;
}

is by_variable( 'x', $c, 'two_variables' ), 'y', 'the same instructions still race on another variable';
is by_variable( '?', $c, 'two_variables' ), q{}, 'a pattern';
is by_variable( 'sim::grand_total', $cxx, 'g' ), q{}, 'a qualified name';
subtest_with ['gfortran'], 'an array, with all of its pairs' => sub {
    like by_variable( 'work', $fortran ), qr/^flux.* tmp of scal$/, 'the others are left';
};
like with_suppressions( "{\n name\n sfgrind:Variable\n obj:*\n}\n", $c ), qr/FATAL/, 'the name is needed';

done_testing;
