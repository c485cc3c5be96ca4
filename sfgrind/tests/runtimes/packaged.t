#!/usr/bin/perl
# Stripped programs from Debian give their usual output, no race, and few possible ones.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run     qw(source_root);
use Sfgrind::Scratch qw(enter_scratch must checked findings);

enter_scratch();
my $sources = source_root() . '/sfgrind';
must("cat $sources/*/*.c $sources/*/*.c >text");

sub check_program {
    my ($line) = @_;
    my $result = checked("-q $line");
    my ( $races, $possible, $unchecked ) = split q{ }, findings($result);
    is "$races $unchecked $result->{status}", '0 0 0', 'no race' or diag $result->{err};

    # Without source, each swapped word that is also loaded is one; ripgrep 14 has a dozen.
    cmp_ok $possible, '<=', 15, 'few possible ones';
    ok eq_array( [ sort split /\n/, $result->{out} ], [ sort split /\n/, must($line) ] ), 'the usual output';
    return;
}

subtest_with ['ripgrep'], rg => \&check_program, "rg -j4 -c --no-ignore assert $sources/process $sources/events";
subtest_with ['zstd'], zstd => \&check_program, 'zstd -T4 -B524288 -c text';

done_testing;
