# Builds a test program from one source file, unless an earlier build is still good.
# SPDX-License-Identifier: GPL-2.0-or-later
package Sfgrind::Compile;
use v5.28;
use warnings;
use Exporter 'import';
use Cwd              qw(abs_path);
use File::Basename   qw(dirname);
use File::Path       qw(make_path);
use File::Temp;
use List::Util       qw(all);
use Text::ParseWords qw(shellwords);
use Time::HiRes      qw(stat);
use Sfgrind::Run     qw(source_root build_root slurp spew run);

our @EXPORT_OK = qw(clang compile directive packages_to_build program_path source_suffixes);

sub clang {
    return $ENV{CLANG} || 'clang';
}

my $OPENMP    = qr/pragma omp|<omp[.]h>|!\$omp|use omp_lib/i;
my %COMPILERS = (
    c   => { gcc => 'gcc', clang => clang() },
    cpp => { gcc => 'g++', clang => clang() =~ s/.*clang\K/++/r },
    f90 => { gcc => 'gfortran' },
);

sub source_suffixes {
    my @suffixes = sort keys %COMPILERS;
    return @suffixes;
}

# The words of each comment line "NAME: words" in a text.
sub directive {
    my ( $name, $text ) = @_;
    return map { shellwords($_) } $text =~ m{^(?://|!) $name: (.*)$}mg;
}

# The packages that a build needs: those of its compiler and runtime, and those that the source names.
sub packages_to_build {
    my ( $source, $variant ) = @_;
    my $text     = slurp($source);
    my @packages = directive( 'needs', $text );
    push @packages, 'libtbb-dev' if $text    =~ m{include <(?:oneapi/)?tbb[/.]};
    push @packages, 'gfortran'   if $source  =~ /[.]f90$/;
    push @packages, 'clang'      if $variant =~ /clang/;
    push @packages, 'libomp-dev' if $variant =~ /libomp/ || $variant =~ /clang/ && $text =~ $OPENMP;
    return @packages;
}

# Tests run side by side, so two sources of one name must not share a program.
sub program_path {
    my ( $source, $variant ) = @_;
    my $tests = abs_path( source_root() ) . '/sfgrind/tests';
    my $place = abs_path($source) =~ s{^\Q$tests\E/}{/}r;
    return build_root() . "/sfgrind/tests/programs$place.$variant";
}

sub package_flags {
    my @arguments = @_;
    my $answer    = run( [ 'pkg-config', @arguments ] );
    die "pkg-config: $answer->{err}\n" if $answer->{status};
    return shellwords( $answer->{out} );
}

sub flags_for {
    my ($text) = @_;
    my ( $sources, $build ) = ( source_root(), build_root() );
    my @flags = ( '-pthread', "-I$sources/include", package_flags(qw(--cflags valgrind)) );
    push @flags, '-fopenmp' if $text =~ $OPENMP;
    push @flags, package_flags(qw(--cflags --libs glib-2.0)) if $text =~ /<glib[.]h>/;
    return @flags, '-lm',
        map { s/\$top_srcdir/$sources/gr =~ s/\$top_builddir/$build/gr }
        directive( 'flags', $text );
}

sub is_current {
    my ( $program, @command ) = @_;
    return 0 if !-e $program || !-e "$program.cmd" || slurp("$program.cmd") ne "@command";
    my @inputs = grep { -f } @command;
    push @inputs, grep { !/:$/ && $_ ne "\n" } shellwords( slurp("$program.d") =~ s/\\\n//gr )
        if -e "$program.d";
    my $built = ( stat $program )[9];
    return all { -e && ( stat $_ )[9] <= $built } @inputs;
}

# $variant is made of "gcc" or "clang" and a level, as in "clang-O2"; gcc and -O0 are the defaults.
# With "libomp", as in "gcc-libomp-O2", gcc's code runs on LLVM's OpenMP runtime.
# With "haswell", the code may use AVX2.
# Dies with the compiler's messages.
sub compile {
    my ( $source, $variant, $program, @extra ) = @_;
    my ($suffix) = $source =~ /[.](\w+)$/;
    my $compiler = $COMPILERS{$suffix}{ $variant =~ /clang/ ? 'clang' : 'gcc' }
        or die "$source: no compiler for $variant\n";
    my ($level) = "$variant-O0" =~ /(-O\w)/;

    # Valgrind 3.19 cannot read the DWARF 5 that clang emits.
    my @command = ( $compiler, $level, '-gdwarf-4', $source, @extra, flags_for( slurp($source) ) );
    push @command, '-march=haswell' if $variant =~ /haswell/;
    push @command, '-DGCC_ON_LIBOMP', '-l:libomp.so.5' if $variant =~ /libomp/;
    return if is_current( $program, @command );

    # Built aside and renamed, so that two runs may share a build folder.
    make_path( dirname($program) );
    my $scratch = File::Temp->newdir( DIR => dirname($program) );
    my @depend  = $suffix eq 'f90' ? () : ( '-MMD', '-MF', "$program.d" );
    my $result  = run( [ @command, @depend, '-o', "$scratch/program" ], in => "$scratch" );
    die "@command\n$result->{err}\n" if $result->{status};
    rename "$scratch/program", $program or die "$program: $!\n";
    spew( "$program.cmd", "@command" );
    return;
}

1;
