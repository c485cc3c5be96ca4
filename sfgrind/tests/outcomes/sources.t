#!/usr/bin/perl
# Source files as editors, generators and build systems leave them.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Path qw(make_path);
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run      qw(spew);
use Sfgrind::Scratch  qw(enter_scratch must checked findings);

enter_scratch();

sub findings_of {
    my ( $compiler, $name, $text, $options ) = @_;
    spew( $name, $text );
    must("$compiler -g -fopenmp $name -o program");
    return findings( checked( '-q ' . ( $options // q{} ) . ' ./program' ) );
}

my $macro = "#define SET(x) \\\n__atomic_store_n(&x, 1, 0)\n";
my $main  = "int x;\nint main(void) {\n#pragma omp parallel\nSET(x);\n}\n";
is findings_of( 'gcc', 'a.c', "\xEF\xBB\xBF$macro$main" ),       '0 0 0', 'a byte order mark';
is findings_of( 'gcc', 'a.c', "$macro$main" =~ s/\n/ \r\n/gr ), '0 0 0', 'CR LF, after a space';
is findings_of( 'gcc', 'a.c', "$macro$main" =~ s/\n/\r/gr ),    '0 0 0', 'CR';

make_path(qw(one two far/away));
spew( 'one/a.h', qq{#pragma once\n#include "../two/b.h"\n#include "../one/a.h"\n} );
spew( 'two/b.h', qq{#pragma once\n#include "../one/a.h"\n#include "../two/b.h"\n$macro} );
is findings_of( 'gcc', 'a.c', qq{#include "one/a.h"\n$main} ), '0 0 0', 'headers in a circle';
spew( 'far/away/far.h', "#define PUT(x) __atomic_store_n(&x, 1, 0)\n" );
is findings_of( 'gcc -Ifar/away', 'a.c', qq{#include "far.h"\n} . $main =~ s/SET/PUT/r ), '0 1 0',
    'a header that is not found';

my $defines = q{gcc -DMODE=write -DKIND=atomic '-DSEEN=__atomic_load_n(&x, 0)'}
    . q{ '-DATOMICALLY=_Pragma("omp atomic write")'};
my $block = <<'C';
{
   ATOMICALLY
   x = 1;
#pragma omp atomic MODE
   x = 2;
#pragma omp KIND write
   x = 3;
}
C
is findings_of( $defines, 'a.c', $main =~ s/SET\(x\)/$block/r ), '0 1 0', 'directives from -D';
is findings_of( $defines, 'a.c', $macro . $main =~ s/SET\(x\)/if (!SEEN)\nSET(x)/r ), '0 1 0',
    'an operand from -D';

for my $depth ( 30, 50 ) {
    spew( "$_.h",     sprintf qq{#include "%d.h"\n}, $_ + 1 ) for 1 .. $depth - 1;
    spew( "$depth.h", $macro );
    is findings_of( 'gcc', 'a.c', qq{#include "1.h"\n$main} ), $depth < 40 ? '0 0 0' : '0 1 0',
        "$depth headers deep";
}
for my $depth ( 90, 110 ) {
    my $chain = join q{}, map { sprintf "#define M%d M%d\n", $_, $_ + 1 } 0 .. $depth - 1;
    is findings_of( 'gcc', 'a.c', "$chain#define M$depth 1\n" . $main =~ s/SET\(x\)/x = M0/r ),
        $depth < 100 ? '1 0 0' : '0 1 0', "$depth macros deep";
}

my $racy  = $main =~ s/SET\(x\)/x = 1/r;
my $table = "#ifdef TABLE\n" . '1,' x 2_000_000 . "\n#endif\n";
is findings_of( 'gcc', 'a.c', "$table$racy", '--max-memory=100' ), '1 0 0', 'a generated table';
is findings_of( 'gcc', 'a.c', q{ } x ( 33 << 20 ) . $racy ), '0 1 0', 'a file that is too large';
is findings_of( 'gcc', 'a.c', "#line 1\n$macro$main" ), '0 1 0', 'lines that are renumbered';
is findings_of( 'gcc', 'a.c', "#line 2\n$racy" ),       '1 0 0', 'a #line that changes nothing';
is findings_of( 'gcc', 'a.c', qq{#define SET(v) { asm volatile("" ::: "memory"); v = 1; }\n$main} ), '1 0 0',
    'a compiler barrier';
is findings_of( 'gcc', 'a.c', "#define SET(v) { int n __attribute__((aligned(8))) = 1; v = n; }\n$main" ), '1 0 0',
    'an attribute';

subtest_with ['gfortran'], 'Fortran' => sub {
    my $free = "integer :: x\n  !\$omp parallel\n  !\$omp atomic write\n     x = 1\n!\$omp end parallel\nend\n";
    is findings_of( 'gfortran -ffree-form', 'a.F', $free ), '0 0 0', 'free form in a .F file';
    is findings_of( q{gfortran '-DSAFELY=!$omp atomic write'}, 'a.F90', $free =~ s/!\$omp atomic write/SAFELY/r ),
        '0 1 0', 'a macro for a directive';
    my $fixed = <<'FORTRAN';
      INTEGER X, Y
C$OMP PARALLEL
C$OMP ATOMIC
C$OMP+ WRITE
      X =
C     A comment
     +  1
      Y = MAX(1, INT(SQRT(2.0)))
C$OMP END PARALLEL
      END
FORTRAN
    is findings_of( 'gfortran', 'a.f', $fixed =~ s/.*SQRT.*\n//r ), '0 0 0', 'fixed form';
    is findings_of( 'gfortran', 'a.f', $fixed ), '1 0 0', 'the next statement is plain';
};

done_testing;
