#!/usr/bin/perl
# Newer releases of OpenMP's runtimes and of TBB: what has a model is checked, and the rest is said.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run      qw(source_root);
use Sfgrind::Scratch  qw(enter_scratch must checked findings);

enter_scratch();

sub build_on {
    my ( $library, $library_source, $program, $arguments ) = @_;
    must("gcc -fPIC -shared -Wl,-soname,$library $RealBin/$library_source -o $library");
    must("gcc -g -pthread $arguments $library -Wl,-rpath,\$PWD -o $program");
    return;
}

sub is_clean_unless_racy {
    my ( $program, @names ) = @_;
    for my $name (@names) {
        my $clean = checked("-q ./$program $name");
        is findings($clean), '0 0 0',                  "$name is clean" or diag $clean->{err};
        is $clean->{out},    must("./$program $name"), "$name has its usual output";
        my $racy = checked("-q ./$program $name racy");
        like findings($racy), qr/^[1-9]\d* \d+ 0$/, "$name races" or diag $racy->{err};
    }
    return;
}

subtest 'GOMP_6.0.2' => sub {
    for my $level (qw(-O0 -O2)) {
        build_on( 'libgomp-next.so.1', 'next_libgomp.c -fopenmp', 'next_gcc', "$level -fopenmp $RealBin/next_gcc.c" );
        is_clean_unless_racy( 'next_gcc', qw(loops distribute reduction masked single interop) );
        like findings( checked('-q ./next_gcc guard') ), qr/^0 [01] 0$/, 'masked is a test of the thread';
    }
};

subtest_with ['libtbb-dev'], q{TBB's previews} => sub {
    must("g++ -g -std=c++17 -pthread $RealBin/tbb_previews.cpp -ltbb -o previews");
    is_clean_unless_racy( 'previews', split q{ }, must('./previews') );
};

my %objects = (
    'libgomp-mock.so.1' => [qw(list depobj task target schedule)],
    'libomp-mock.so.5'  => [qw(list task wait status schedule)],
    'libtbb-mock.so.12' => [qw(entry lock filter_node filter execution_data task reserved context wait_context group)],
);
for my $library ( sort keys %objects ) {
    subtest "another release of $library" => sub {
        my $flags = '-I' . source_root() . '/include $(pkg-config --cflags valgrind)';
        build_on( $library, 'mock_runtime.c', "on-$library", "$flags $RealBin/other_release.c" );
        for my $object ( @{ $objects{$library} } ) {
            my $known = checked("-q ./on-$library $object");
            is findings($known), '2 0 0', "a known $object leaves no doubt" or diag $known->{err};
            my $new = checked("-q ./on-$library $object new");
            is findings($new), '1 1 1', "a new $object is said, and the race after it is doubted" or diag $new->{err};
            like $new->{err}, qr/Not checked:.*Possible race:.*\(unknown-runtime\)/s, 'by its rule';
        }
    };
}

done_testing;
