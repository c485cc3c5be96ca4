#!/usr/bin/perl
# --explain names the order or the rule behind each conflict on a variable.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Run     qw(slurp);
use Sfgrind::Scratch qw(enter_scratch must checked);

enter_scratch();
must("gcc -g -no-pie -pthread $RealBin/excused.c -o excused");
my @lines = split /\n/, slurp("$RealBin/excused.c");
my %at    = map { $lines[$_] =~ m{// ([A-Z]+)$} ? ( $1 => 'excused.c:' . ( $_ + 1 ) ) : () } keys @lines;

sub explains {
    my ( $output, $later, $earlier, $answer ) = @_;
    return like $output, qr/Explained: \w+ at $at{$later} .*\n.* at $at{$earlier} .*\n.*$answer/,
        "$later after $earlier";
}

my ($address) = must('nm excused') =~ /^(\w+) . total$/m;
for my $subject ( 'total', "0x$address" ) {
    my $output = checked("-q --explain=$subject ./excused")->{err};
    explains( $output, 'ADD',   'SET', "began after the earlier access, at $at{CREATE}" );
    explains( $output, 'ADD',   'ADD', 'no race [(]common-lock[)]' );
    explains( $output, 'PRINT', 'ADD', "ordered, by .* at $at{JOIN}" );
    like $output, qr/write at $at{CLEAR} .*\n.*no other task has begun/, 'before the first task';
    like $output, qr/read at $at{TEST} .*\n.*last other task was joined at $at{LAST}/, 'after the last';
}
explains( checked('-q --explain=flag ./excused')->{err},      'RAISE',   'RAISE',   'both-atomic' );
explains( checked('-q --explain=contested ./excused')->{err}, 'CONTEST', 'CONTEST', 'this is a race' );
like checked('-q --explain=absent ./excused')->{err}, qr/Not checked: --explain=absent matched no/,
    'an unknown name';
like checked("-q --explain=$_ ./excused")->{err}, qr/Give a variable's name/, "'$_' is refused"
    for q{}, '0x', '12', '0x1g';

done_testing;
