#!/usr/bin/perl
# The recipes of docs/ci.md, run as they are written there, on the project in examples/ci.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Temp qw(tempdir);
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run qw(source_root build_root slurp run);

# As if sfgrind were installed beside Valgrind's own tools.
local $ENV{VALGRIND_LIB} = build_root() . '/.in_place';
delete local @ENV{qw(MAKEFLAGS MAKELEVEL MFLAGS TESTS)};

sub check_recipe {
    my ( $heading, $passed, $failed ) = @_;
    my ($commands) = slurp( source_root() . '/docs/ci.md' ) =~ /^### $heading\n\n((?: {4}.*\n)+)/m;
    my $folder = tempdir( CLEANUP => 1 );
    run( [ 'cp', '-R', '--no-preserve=mode', source_root() . '/examples/ci/.', $folder ] );
    my $run = run( [ 'sh', '-ec', $commands ], in => $folder );
    isnt $run->{status}, 0, 'the step fails';
    like $run->{out}, $passed, 'the clean test passes' or diag $run->{err};
    like $run->{out}, $failed, 'the racy test fails';
    like $run->{out}, qr/Determinacy race: .*\n.*\(total.c:13\)/, 'its report is in the log';
    return;
}

subtest_with ['cmake'], CTest => \&check_recipe,
  'CMake and CTest', qr/clean_total [.]+ +Passed/, qr/racy_total [.]+\**Failed/;
subtest Automake => \&check_recipe, 'Automake', qr/^PASS: clean_total/m, qr/^FAIL: racy_total/m;
done_testing;
