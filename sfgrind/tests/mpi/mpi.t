#!/usr/bin/perl
# The programs of this folder under mpirun, with each of Open MPI and MPICH that is installed.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use autodie;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Temp qw(tempdir);
use List::Util qw(uniq);
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run qw(source_root build_root slurp run);

# Shared memory for messages, loopback for the launcher.
my %launchers = (
    openmpi => ["$RealBin/loopback-mpirun"],
    mpich   => [ qw(mpirun.mpich -launcher fork -iface lo -genv UCX_TLS), 'self,posix' ],
);

# MPICH is not installed for the tests, since it would compete for the names mpicc and mpirun.
my @kinds = @ARGV ? @ARGV : ( 'openmpi', run('command -v mpicc.mpich')->{status} ? () : 'mpich' );
$launchers{$_} or die "usage: mpi.t [openmpi|mpich]...\n" for @kinds;

sub build {
    my ( $kind, $source ) = @_;
    my @compiler =
      $source =~ /[.]c$/
      ? ( "mpicc.$kind", '-I' . source_root() . '/include' )
      : ( "mpifort.$kind", '-fallow-argument-mismatch' );
    my $run = run( [ @compiler, qw(-g -fopenmp -o program), "$RealBin/$source" ] );
    is $run->{status}, 0, "$source builds" or diag $run->{err};
    return;
}

# Yields the program's output, and each rank's log.
sub launch {
    my ( $kind, $ranks, @words ) = @_;
    unlink $_ for glob 'log.*';
    my $run = run(
        [
            @{ $launchers{$kind} },
            '-np', $ranks, build_root() . '/vg-in-place',
            '-q', '--group-races=no', '--log-file=log.%p', @words
        ]
    );
    is $run->{status}, 0, 'it runs' or diag $run->{err};
    my @logs = grep { length } map { slurp($_) =~ s/^(==|\*\*)\d+\1 ?//gmr } glob 'log.*';
    return ( $run->{out}, @logs );
}

sub races_are_as_marked {
    my ( $source, $log ) = @_;
    my @lines  = split /\n/, slurp("$RealBin/$source");
    my @marked = grep { $lines[ $_ - 1 ] =~ m{(//|!) RACE$} } 1 .. @lines;
    my @raced  = $log =~ /^(?:Determinacy|Possible) race:.*?\(\Q$source\E:(\d+)\)/gms;
    is_deeply [ uniq sort { $a <=> $b } @raced ], \@marked, 'the lines that race' or diag $log;
    return;
}

sub check_halo {
    my ($kind) = @_;
    build( $kind, 'halo.c' );
    is_deeply [ launch( $kind, 2, './program' ) ], ["3072\n"], 'clean, and with the right sum';
    my ( undef, @logs ) = launch( $kind, 2, './program', 'late' );
    is scalar @logs, 2, 'both ranks report';
    races_are_as_marked( 'halo.c', $_ ) for @logs;
    my $call = qr/\n +at \S+ P?MPI_Irecv .*\n +by \S+ step \(halo.c:15\)/;
    like $logs[0], qr/an earlier write of size 8 by MPI_Irecv's request$call/, 'the access';
    like $logs[0], qr/MPI_Irecv's request was started$call/,                   'the start';
    like $logs[0], qr/is still pending: an MPI_Wait .* before halo.c:24 /,     'the wait';
    return;
}

sub check_bytes {
    my ($kind) = @_;
    build( $kind, 'bytes.c' );
    my ( undef, @logs ) = launch( $kind, 2, '--trace-races=yes', './program' );
    is scalar @logs, 2, 'both ranks report';
    for my $log (@logs) {
        my ( %expected, %raced, $line );
        for ( split /\n/, $log ) {
            if (/^expected: 0x(\w+) line (\d+)/) {
                $expected{$1} = $line = $2;
            }
            elsif ( my ( $start, $size ) = /^sfgrind-race: 0x(\w+) (\d+)/ ) {
                $raced{ sprintf '%X', hex($start) + $_ } = $line for 0 .. $size - 1;
            }
        }
        cmp_ok scalar keys %expected, '>', 500, 'bytes are expected';
        is join( q{ }, uniq sort @expected{ grep { !$raced{$_} } keys %expected } ), q{},
          'lines with bytes missed';
        is join( q{ }, uniq sort @raced{ grep { !$expected{$_} } keys %raced } ), q{},
          'lines with bytes in excess';
        like $log, qr/race: write .* by the root task.*\n +at \S+ P?MPI_Allreduce /, 'a blocking call';
        is_deeply [ $log =~ /^Not checked: (.{33})/gm ], ['the functions that MPI calls back'],
          'not checked';
    }
    return;
}

sub check_requests {
    my ($kind) = @_;
    build( $kind, 'requests.c' );
    my ( undef, $log ) = launch( $kind, 1, './program' );
    races_are_as_marked( 'requests.c', $log );
    like $log, qr/by MPI_Startall's request\n +at \S+ P?MPI_Recv_init /, 'a persistent request';
    like $log, qr/started by OpenMP thread 0, and nothing orders its MPI_Wait/, 'another thread';
    is_deeply [ $log =~ /^Not checked: .*?(one-sided|MPI_\w+|$)/gm ],
      [qw(one-sided MPI_Pack_external MPI_Request_free)], 'not checked';
    return;
}

sub check_fortran {
    my ($kind) = @_;
    build( $kind, 'bindings.F90' );
    my ( undef, $log ) = launch( $kind, 1, './program' );
    races_are_as_marked( 'bindings.F90', $log );
    unlike $log, qr/Not checked/, 'all is checked';
    return;
}

chdir tempdir( CLEANUP => 1 );
for my $kind (@kinds) {
  SKIP: {
        my $unmet = $kind eq 'openmpi' && run( [ @{ $launchers{$kind} }, '--probe' ] )->{out};
        skip "$kind: $unmet" =~ s/\n//r, 4 if $unmet;
        subtest "$kind: a halo exchange"        => \&check_halo,     $kind;
        subtest "$kind: the bytes of each call" => \&check_bytes,    $kind;
        subtest "$kind: requests"               => \&check_requests, $kind;
        subtest_with ['gfortran'], "$kind: Fortran" => \&check_fortran, $kind;
    }
}
chdir q{/};
done_testing;
