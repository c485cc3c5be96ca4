#!/usr/bin/perl
# However tcmalloc comes into a program, that starts, and tcmalloc's extensions may be called.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Packages qw(lacking);
use Sfgrind::Run      qw(spew);
use Sfgrind::Scratch  qw(enter_scratch must checked findings);

my $lacking = lacking('libgoogle-perftools-dev');
plan skip_all => $lacking if $lacking;

enter_scratch();
spew( 'use.c', <<'END' );
#include <gperftools/malloc_extension_c.h>
#include <stdio.h>
#include <stdlib.h>
void use(void) {
   size_t size;
#pragma omp parallel num_threads(2)
   { free(malloc(10)); MallocExtension_MarkThreadIdle(); }
   MallocExtension_ReleaseFreeMemory();
   MallocExtension_GetNumericProperty("generic.heap_size", &size);
   puts("done");
}
END
spew( 'main.c', "void use(void);\nint main(void) { use(); }\n" );
my %builds = (
    'shared'     => 'main.c use.c -ltcmalloc_minimal',
    'after libc' => 'main.c use.c -lc -ltcmalloc_minimal',
    'linked in'  => 'main.c use.c -l:libtcmalloc_minimal.a -lstdc++ -lm',
);
for my $name ( sort keys %builds ) {
    must("gcc -g -fopenmp $builds{$name} -o program");
    my $result = checked('-q ./program');
    is findings($result) . " $result->{status} $result->{out}", "0 0 0 0 done\n", $name or diag $result->{err};
}

done_testing;
