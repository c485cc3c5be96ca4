#!/usr/bin/perl
# Rust's standard library, Qt and Asio: each program is clean, and races when given an argument.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Scratch qw(enter_scratch must checked findings);

enter_scratch();
my %builds = (
    rust => "rustc -g -O -A warnings $RealBin/sync.rs",
    qt   => "g++ -g -O1 -fPIC $RealBin/qt.cpp \$(pkg-config --cflags --libs Qt5Core)",
    asio => "g++ -g -O1 -pthread $RealBin/asio.cpp",
);
my %racy;
for my $name ( sort keys %builds ) {
    must("$builds{$name} -o $name");
    my $clean = checked("-q ./$name");
    is findings($clean), '0 0 0',          "$name: nothing is said" or diag $clean->{err};
    is $clean->{out},    must("./$name"), "$name: the usual output";
    $racy{$name} = checked("-q ./$name racy");
    like findings( $racy{$name} ), qr/^[1-9]\d* \d+ 0$/, "$name: the race is found";
}
like $racy{rust}{err}, qr/sync::bump_tally/, 'Rust names are demangled';

done_testing;
