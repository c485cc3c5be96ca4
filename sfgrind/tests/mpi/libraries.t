#!/usr/bin/perl
# An MPI library that is not what sfgrind knows is said to be so, and gets no certain race.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Run     qw(spew);
use Sfgrind::Scratch qw(enter_scratch must checked findings);

enter_scratch();

# Its counter would race, were it checked as the program's.
spew( 'beneath.c', "char ompi_message_no_proc;\nstatic long calls;\nvoid ompi_progress(void) { calls++; }\n" );
must('gcc -g -shared -fPIC beneath.c -Wl,-soname,libopen_mpi.so.0 -o libopen_mpi.so.0');
must('gcc -g -shared -fPIC beneath.c -Dompi_message_no_proc=other -Wl,-soname,libmpi_base.so -o libmpi_base.so');

sub finds {
    my ( $label, $findings, $said, %mock ) = @_;
    %mock = ( name => 'libmpi.so.40', beneath => 'libopen_mpi.so.0', flags => q{}, argument => q{}, %mock );
    my $gcc = "gcc -g $mock{flags} -Wl,-rpath,\$PWD";
    must("$gcc -shared -fPIC $RealBin/mock_library.c $mock{beneath} -Wl,-soname,$mock{name} -o $mock{name}");
    must("$gcc -fopenmp $RealBin/mock_program.c $mock{name} -o program");
    my $result = checked("-q ./program $mock{argument}");
    is findings($result), $findings, $label or diag $result->{err};
    like $result->{err}, qr/\Q$said/, "$label: what is said";
    return;
}

finds( 'the two libraries of Open MPI 6', '1 0 0', q{write of size 4 by MPI_Irecv's request} );

finds( 'another name', '0 0 1', 'neither libmpi.so nor libmpich.so', name => 'libmpi_abi.so.1' );
finds( 'another kind', '0 0 1', 'neither Open MPI nor a kind of MPICH', beneath => 'libmpi_base.so' );
finds( 'the standard ABI', '0 0 1', 'standard binary interface', flags => '-DSTANDARD_ABI=1' );
finds( 'other handles', '0 0 1', q{the library's handles are not}, flags => '-DHANDLE=int' );

finds( 'a newer standard', '0 1 1', 'newer than MPI 5', flags => '-DSTANDARD=6' );
finds( 'an extension', '0 1 1', 'calls MPIX_Complete_all', argument => 'extension' );
finds( 'another MPI_PROC_NULL', '0 1 1', q{the library's special ranks are not}, flags => '-DPROC_NULL=-3' );
finds( 'a combiner with other bytes', '0 1 1', q{the library's datatypes are not}, flags => '-DSTRIDE=8' );
finds( 'a combiner with other arguments', '0 0 2', q{the library's datatypes are not}, flags => '-DVECTOR=13' );
finds( 'a combiner without a meaning', '0 0 1', 'whose datatype is of an unknown kind', flags => '-DVECTOR=104' );

done_testing;
