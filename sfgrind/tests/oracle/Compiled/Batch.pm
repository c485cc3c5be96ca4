# Compiles programs into one binary, runs it under the tool, and hands each program its findings.
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::Batch;
use v5.28;
use warnings;
use autodie;
use Exporter 'import';
use File::Temp;
use List::Util       qw(first max min);
use Text::ParseWords qw(shellwords);

our @EXPORT_OK = qw(batch_source run_batch);

my $PROLOGUE = <<'END';
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#ifdef __cplusplus
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/parallel_reduce.h>
#include <tbb/queuing_rw_mutex.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
/* With one type for all bodies, each of TBB's templates is compiled once. std::function would take
 * most of the compiler's time. */
template <typename... Arguments> struct Function {
   void *captured[8];
   void (*call)(const void *, Arguments...);
   template <typename Lambda> static void run(const void *lambda, Arguments... arguments) {
      (*(const Lambda *)lambda)(arguments...);
   }
   template <typename Lambda> Function(Lambda lambda) : captured{}, call(run<Lambda>) {
      static_assert(sizeof lambda <= sizeof captured, "too much is captured");
      __builtin_memcpy(captured, &lambda, sizeof lambda);
   }
   void operator()(Arguments... arguments) const { call(captured, arguments...); }
};
using Job = Function<>;
using Body = Function<int>;
#else
#include <stdatomic.h>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

/* Keeps the compiler from moving, merging or dropping an access. */
#define FENCE __asm__ volatile("" ::: "memory")

/* Valgrind drops a load whose value decides nothing. */
__attribute__((noinline)) void use(long value) {
   if (value == 1234567)
      sched_yield();
}
END

my $EPILOGUE = <<'END';
int main(void) {
   for (unsigned v = 0; v < sizeof extents / sizeof *extents; v++)
      fprintf(stderr, "oracle-variable: %p %zu\n", extents[v].start, extents[v].size);
   for (unsigned p = 0; p < sizeof programs / sizeof *programs; p++) {
      fputs("oracle-next\n", stderr);
      programs[p]();
   }
   fputs("oracle-next\n", stderr);
   return 0;
}
END

sub batch_source {
    my ( $only, @programs ) = @_;
    my @names = map { $_->{name} } map { @{ $_->{variables} } } @programs;
    return join "\n", $PROLOGUE, ( map { $_->source($only) } @programs ),
      'static const struct { void *start; size_t size; } extents[] = {',
      ( map { "   {&$_, sizeof $_}," } @names ), '};',
      'static void (*const programs[])(void) = {',
      ( map { q{   } . $_->name('main') . q{,} } @programs ), '};', $EPILOGUE;
}

# Returns the exit status and the lines of standard error. A run that hangs is ended.
sub run_logged {
    my ( $log, @command ) = @_;
    my $child = fork;
    if ( !$child ) {
        open STDERR, '>', $log;
        exec qw(timeout --foreground --kill-after=5 300), @command
          or die "cannot run timeout: $!\n";
    }
    waitpid $child, 0;
    my $status = $?;
    open my $file, '<', $log;
    my @lines = <$file>;
    close $file;
    return $status, @lines;
}

# Notes the elements in each variable's `race` or `possible`. Returns whether all bytes had one.
sub note_finding {
    my ( $variables, $outcome, $address, $size ) = @_;
    my $end = $address + $size;
    while ( $address < $end ) {
        my $variable = first { $_->{start} <= $address && $address < $_->{end} } @{$variables}
          or return 0;
        my $element_size = ( $variable->{end} - $variable->{start} ) / ( $variable->{length} || 1 );
        $variable->{$outcome}{ int( ( $_ - $variable->{start} ) / $element_size ) } = 1
          for $address .. min( $end, $variable->{end} ) - 1;
        $address = $variable->{end};
    }
    return 1;
}

# What lies in no variable is a stray finding of the program that was running, or of the last.
sub read_log {
    my ( $programs, @log ) = @_;
    my @variables = map { @{ $_->{variables} } } @{$programs};
    my ( $placed, $running, %seen ) = ( 0, -1 );
    for my $line (@log) {
        my $program = $programs->[ min( $running, $#{$programs} ) ];
        if ( $line =~ /^oracle-variable: (\S+) (\d+)/ ) {
            @{ $variables[ $placed++ ] }{qw(start end)} = ( hex $1, hex($1) + $2 );
        }
        elsif ( $line =~ /sfgrind-(race|possible): 0x(\w+) (\d+)/ && !$seen{"$running $1 $2 $3"}++ )
        {
            my ( $outcome, $digits, $size ) = ( $1, $2, $3 );
            my $address = unpack 'Q>', pack 'H16', sprintf '%016s', $digits;
            $program->{stray}{$outcome} //= "0x$digits"
              if !note_finding( \@variables, $outcome, $address, $size );
        }
        elsif ( $line =~ /Not checked: (.*)/ ) {
            $program->{unchecked} //= $1;
        }
        $running++ if $line =~ /^oracle-next/;
    }
    return $running;
}

# The source stays in place during the run, since the tool reads it.
sub run_batch {
    my ( $settings, @programs ) = @_;
    my $folder = File::Temp->newdir( 'sfgrind-oracle-XXXXXX', TMPDIR => 1 );
    open my $source, '>', "$folder/programs.c";
    print {$source} batch_source( $settings->{only}, @programs );
    close $source;
    my @files = ( "$folder/programs.c", '-o', "$folder/programs" );
    system( @{ $settings->{compile} }, @files, @{ $settings->{link} } ) == 0
      or die "the programs from seed $programs[0]{seed} on do not compile\n";

    delete local @ENV{ grep { /^(?:G?OMP|KMP)_/ } keys %ENV };
    my ( $status, @log ) = run_logged(
        "$folder/log",
        shellwords( $settings->{valgrind} ),
        qw(--tool=sfgrind -q --trace-races=yes --error-limit=no),
        "$folder/programs"
    );
    my $finished = read_log( \@programs, @log );
    return if !$status && $finished == @programs;
    print {*STDERR} splice @log, -min( 40, scalar @log );
    die 'the run ended with status ', $status, ' at seed ',
      $programs[0]{seed} + max( $finished, 0 ),
      "; its process began at seed $programs[0]{seed}\n";
}

1;
