#!/usr/bin/perl
# The manual lists each rule of the verdict, as certain or as a guess.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Run qw(source_root slurp);

my %declared = slurp( source_root() . '/sfgrind/verdict/rules.c' ) =~ /"([\w-]+)",\s*RULE_IS_(\w+)/g;
my ( $certain, $guesses ) = split /^## Guesses$/m, slurp( source_root() . '/docs/rules.md' );
my %listed = (
    ( map { $_ => 'CERTAIN' } $certain =~ /^[|] `([\w-]+)` [|]/mg ),
    ( map { $_ => 'A_GUESS' } $guesses =~ /^[|] `([\w-]+)` [|]/mg ),
);
ok scalar keys %declared, 'rules were found';
is_deeply \%listed, \%declared, 'the two lists agree';

done_testing;
