#!/usr/bin/perl
# What reports say of everyday mistakes: the variable, the fix, the source lines, and each bug once.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Copy qw(copy);
use File::Temp qw(tempdir);
use Test::More;
use Sfgrind::Compile qw(compile program_path);
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run     qw(source_root build_root slurp spew run);

my $scratch = tempdir( CLEANUP => 1 );

sub build {
    my ( $source, $variant, @extra ) = @_;
    my $program = program_path( "$RealBin/$source", join q{}, $variant, @extra );
    compile( "$RealBin/$source", $variant, $program, @extra );
    return $program;
}

sub check {
    my @arguments = @_;
    return run( [ build_root() . '/vg-in-place', '-q', @arguments ] )->{err} =~ s/^==\d+== //mgr;
}

sub races_in {
    my ($text) = @_;
    return scalar( () = $text =~ /^Determinacy race: /mg );
}

# Each of the expected is the end of a headline, or else text that follows somewhere.
sub says {
    my ( $command, $races, @expected ) = @_;
    my $text  = check( @{$command} );
    my $label = "@{$command}" =~ s{\S*/}{}gr;
    is races_in($text), $races, "$label: one report for each bug" or diag $text;
    like $text, ref $_ ? $_ : qr/\Q$_/, "$label: $_" for @expected;
    unlike $text, qr/_omp_fn|omp_outlined|_MOD_|MAIN__|\[clone|\b_Z|^warning/m, "$label: plain names";
    return $text;
}

sub on {
    my ($name) = @_;
    my $pattern = quotemeta($name) =~ s/\\\#/\\d+/gr;
    return qr/^Determinacy race: .*, on $pattern(?:,.*)?$/m;
}

sub line_of {
    my ($piece) = @_;
    my ($before) = slurp("$RealBin/advice.c") =~ /\A(.*?)\Q$piece/s or die "no '$piece'\n";
    return 'advice.c:' . ( 1 + $before =~ tr/\n// );
}

sub stripped {
    my ($program) = @_;
    run( [ 'strip', '-o', "$scratch/stripped", $program ] );
    return "$scratch/stripped";
}

my $cxx      = build( 'mistakes.cpp', 'gcc-O2', '-gdwarf-5' );
my %mistakes = (
    h => [ on('h.bins[#]'), 'make it `omp atomic`', '| bins[int(x * N) % N] += 1;', 'sim::fill<...> (' ],
    p => [ on('the local out of sim::select<double>'), 'changes the container out' ],
    m => [ on('sim::counts'),                          'changes the container sim::counts' ],
    s => [ on('the local sum of main'),                'add reduction(+:sum)', '| sum += v[i];' ],
    g => [ on('sim::grand_total'),                     'add reduction(+:sim::grand_total)' ],
    d => [ on('v[#]'), 'in the block allocated at', 'the loop carries a dependence' ],
);
says( [ $cxx, $_ ], 1, @{ $mistakes{$_} } ) for sort keys %mistakes;
my $plain_cxx = build( 'mistakes.cpp', 'gcc-O0' );
says( [ $plain_cxx, $_ ], 1, @{ $mistakes{$_} } ) for qw(h s);
says( [ "--num-callers=$_", $plain_cxx, 'm' ], 1, qr/race: .*\n(?:.*\n)?.*: main [(]/ ) for 1, 2;
my $bare = stripped($cxx);
like races_in( check( $bare, $_ ) ), qr/^[123]$/, "stripped $_: few reports" for sort keys %mistakes;

my ( $filling, $copying ) = map { line_of("// $_ loop") } qw(first second);
my %advice = (
    same_value   => [ on('x'), 'store the same value in x' ],
    nowait       => [qr/The nowait of the loop at \S*$filling lets .* loop at \S*$copying:/],
    after_loop   => [qr/\A(?!.*(?:iteration|nowait))/s, 'with no barrier between them'],
    after_single => [ 'the single construct at ' . line_of('// the single'), 'remove the nowait' ],
    criticals    => [ 'holds critical(up), taken at', 'holds the unnamed critical section', 'different locks' ],
    teams        => [ map { "by OpenMP thread 1 in the team of OpenMP thread $_" } 0, 1 ],
    locks        => [ 'different locks', map { "holds $_, taken at " . line_of("// takes $_") } qw(left right) ],
    one_lock     => [ 'holds no lock', 'Only one side holds left' ],
    read_lock    => ['Both hold table_lock only for reading'],
    member       => [ on('grid.cell[2][3].speed[1]') ],
    local        => [ on('the local counts[5] of local') ],
    kept         => [ on('the static calls of kept') ],
    block        => [ 'element 250 of the block allocated at ' . line_of('// allocates') ],
);
my $optimised = build( 'advice.c', 'gcc-O2' );
says( [ $optimised, $_ ], 1, @{ $advice{$_} } ) for sort keys %advice;
subtest_with [qw(clang libomp-dev)], clang => sub {
    says( [ build( 'advice.c', 'clang-O2' ), $_ ], 1, @{ $advice{$_} } ) for qw(nowait criticals local);
};
says( [ $optimised, 'tail_calls' ], 2, qr/: memcpy .*\n.*: copy_last /, qr/: free .*\n.*: free_last / );

my $compressed = build( 'advice.c', 'gcc-O0', '-gz' );
my $further    = 'read in two_bugs (' . line_of('// reads x') . ')';
says( [ $compressed, 'two_bugs' ], 2, on('x'), on('y'), qr/^ Also in the race on x: .*\Q$further/m );
says( [ '--group-races=no', $compressed, 'two_bugs' ], 3 );

run( [ 'objcopy', '--only-keep-debug', $optimised, "$scratch/apart.debug" ] );
run( [ 'objcopy', '--strip-debug', "--add-gnu-debuglink=$scratch/apart.debug", $optimised, "$scratch/apart" ] );
says( [ "$scratch/apart", 'member' ], 1, @{ $advice{member} } );
unlink "$scratch/apart.debug";
says( [ "$scratch/apart", 'member' ], 1, on('byte # of grid') );

copy( "$RealBin/advice.c", $scratch );
compile( "$scratch/advice.c", 'gcc-O0', "$scratch/edited" );
utime time + 60, time + 60, "$scratch/advice.c";
unlike says( [ "$scratch/edited", 'kept' ], 1 ), qr/ [|] /, 'a newer source is not quoted';

spew( "$scratch/flag.c", <<'END' );
#include <pthread.h>
int flag;
void *raise_flag(void *none) { flag = 1; return none; }
int main(void) {
   pthread_t thread;
   pthread_create(&thread, 0, raise_flag, 0);
   flag = 2;
   return pthread_join(thread, 0);
}
END
compile( "$scratch/flag.c", 'gcc-O0', "$scratch/flag" );
unlink "$scratch/flag.c";
like check("$scratch/flag"), qr/^Possible race: .*, on flag$/m, 'a possible race has its name';

subtest_with ['gfortran'], 'Fortran, XML and the page' => sub {
    my $fortran = build( 'mistakes.f90', 'gcc-O2' );
    for my $program ( $fortran, build( 'mistakes.f90', 'gcc-O0' ) ) {
        says(
            [$program], 3, on('work(#) of module grid'), 'add private(work)',
            on('flux(#) of module grid'), 'the loop carries a dependence',
            on('the local tmp of scal'),  'add private(tmp)', ': grid::sweep (', ': heat ('
        );
    }
    is races_in( check( stripped($fortran) ) ), 3, 'stripped Fortran: one report for each bug';

    # The core does not read where variables lie, so only the tool meets this damage.
    spew( "$scratch/noise", join q{}, map { chr( $_ * $_ % 251 ) } 1 .. 5000 );
    run( [ 'objcopy', "--update-section=.debug_loc=$scratch/noise", $fortran, "$scratch/damaged" ] );
    says( ["$scratch/damaged"], 3, on('work(#) of module grid') );

    check( '--xml=yes', "--xml-file=$scratch/heat.xml",  $fortran );
    check( '--xml=yes', "--xml-file=$scratch/locks.xml", $optimised, 'locks' );
    my $xml = slurp("$scratch/heat.xml");
    like $xml, qr{<memory>work[(]\d+[)] of module grid</memory>}, 'XML: the name';
    like $xml, qr{<variable>work</variable>}, 'XML: the variable';
    cmp_ok scalar( () = $xml =~ m{<group>1</group>}g ), '>', 1, 'XML: each pair of a group';
    my @report = ( build_root() . '/sfgrind/report/sfgrind-report', '--source-root', source_root() );
    like run( [ @report, "$scratch/heat.xml" ] )->{out}, qr/^ Also: .*^3 findings in 1 run/ms, 'merged by bug';
    my $page = run( [ @report, '--format=html', "$scratch/heat.xml", "$scratch/locks.xml" ] )->{out};
    like $page, qr{<li><a .* on <b>flux[(]\d+[)] of module grid}, 'page: the index';
    like $page, qr{>$_</text>}, "page: the drawing says $_" for 'carried dependence', 'different locks';
    like $page, qr{<span>holds left, taken at}, 'page: the locks';
    unlike $page, qr/missing join|_MOD_/, 'page: no join between threads of a team';
};

subtest_with ['rustc'], Rust => sub {
    run( [ qw(rustc -g -C symbol-mangling-version=v0 -o), "$scratch/rust", "$RealBin/names.rs" ] );
    my $text = check("$scratch/rust");
    like $text,   qr/race: .*, on names::tally::TOTAL$/m, 'Rust: the static';
    like $text,   qr/: names::tally::add\b/,              'Rust: the function';
    unlike $text, qr/\b_R[NI]|::h[[:xdigit:]]{16}/,       'Rust: nothing mangled';
};

done_testing;
