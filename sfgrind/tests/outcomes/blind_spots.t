#!/usr/bin/perl
# Runs that are cut short or half blind say so, and a user's library is checked whatever its name.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Run     qw(spew);
use Sfgrind::Scratch qw(enter_scratch must checked findings);

enter_scratch();

sub build_region {
    my ( $name, $body, @flags ) = @_;
    spew( "$name.c", "#include <stdlib.h>\nvoid bump(void);\nint main(void) {\n"
            . "#pragma omp parallel num_threads(2)\n{ $body }\n}\n" );
    return must("gcc -g -fopenmp $name.c -o $name @flags");
}

sub says {
    my ( $line, $words, $name ) = @_;
    return like checked("-q $line")->{err}, qr/Not checked: .*$words/, $name;
}

build_region( 'idle', 'getenv("HOME");' );
is findings( checked('-q ./idle') ), '0 0 0', 'a whole run says nothing';
says( '--ignore-fn=absent ./idle',  'ignore-fn=absent matched no',  'a function pattern without a match' );
says( '--ignore-obj=absent ./idle', 'ignore-obj=absent matched no', 'a library pattern' );
says( '--task-fn=absent ./idle',    'task-fn=absent matched no',    'a job pattern' );
is checked('-q --strict=yes --ignore-fn=absent ./idle')->{status}, 66, 'an error under --strict';

build_region( 'aborts', 'abort();' );
says( './aborts', 'a signal ended', 'a fatal signal' );
build_region( 'wide', '__asm__ volatile("vaddps %zmm0, %zmm0, %zmm0");' );
says( './wide', 'AVX-512.*-mno-avx512f', 'an instruction that Valgrind lacks' );
build_region( 'static', 'getenv("HOME");', '-static' );
says( './static', 'statically linked', 'no preload' );
build_region( 'go', 'static int mark __attribute__((section(".go.buildinfo"))) = 1; mark++;' );
is findings( checked('-q ./go') ), '0 0 1', q{the section by which Go's runtime is known};

spew( 'bump.c', "static long count;\nvoid bump(void) { count++; }\n" );
for my $library (qw(mpi_helpers omp-utils gomp_extra)) {
    must("gcc -g -shared -fPIC bump.c -o lib$library.so");
    build_region( 'bumps', 'bump();', "-L. -l$library -Wl,-rpath,." );
    is checked('-q ./bumps')->{status}, 66, "lib$library.so is the user's";
}
like checked('--ignore-fn=bump ./bumps')->{err}, qr/Races left out: .*[1-9]\d* .*--ignore/,
    'the summary counts what was ignored';

done_testing;
