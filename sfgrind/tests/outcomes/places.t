#!/usr/bin/perl
# A race in a function's first instruction is laid to that function, though Valgrind follows the call.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Run     qw(spew);
use Sfgrind::Scratch qw(enter_scratch must checked);

enter_scratch();
spew( 'first.c', <<'C' );
volatile long shared, calls;
__attribute__((noinline)) void store(void) { shared = 1; }
int main(void) {
#pragma omp parallel num_threads(2)
   { store(); (void)calls; }
}
C
must('gcc -g -O2 -fcf-protection=none -fopenmp first.c -o first');
my $report = checked('-q ./first')->{err};
like $report, qr/Determinacy race.*\n.* at .* store [(]first[.]c:2[)]/, 'the later access';
like $report, qr/is unordered.*\n.* at .* store [(]first[.]c:2[)]/,     'the earlier one';

done_testing;
