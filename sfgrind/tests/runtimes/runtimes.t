#!/usr/bin/perl
# Rust's standard library, Qt and Asio: each program is clean, and races when given an argument.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Scratch qw(enter_scratch must checked findings);

enter_scratch();

sub check_program {
    my ( $build, @names ) = @_;
    must("$build -o program");
    my $clean = checked('-q ./program');
    is findings($clean), '0 0 0',           'nothing is said' or diag $clean->{err};
    is $clean->{out},    must('./program'), 'the usual output';
    my $racy = checked('-q ./program racy');
    like findings($racy), qr/^[1-9]\d* \d+ 0$/, 'the race is found' or diag $racy->{err};
    like $racy->{err}, qr/\Q$_/, "$_ is demangled" for @names;
    return;
}

subtest_with ['libasio-dev'], Asio => \&check_program, "g++ -g -O1 -pthread $RealBin/asio.cpp";
subtest_with ['qtbase5-dev'], Qt => \&check_program,
  "g++ -g -O1 -fPIC $RealBin/qt.cpp \$(pkg-config --cflags --libs Qt5Core)";
subtest_with ['rustc'], Rust => \&check_program, "rustc -g -O -A warnings $RealBin/sync.rs", 'sync::bump_tally';

done_testing;
