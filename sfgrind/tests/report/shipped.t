#!/usr/bin/perl
# Debug information as distributions ship it gives the reports that it gives inside the program.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Compile  qw(clang);
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run      qw(spew);
use Sfgrind::Scratch  qw(enter_scratch must checked findings);

enter_scratch();

# Which access comes first is left to the schedule.
sub gist {
    my ($line) = @_;
    my $result = checked("-q $line");
    my @parts  = $result->{err} =~ /^==\d+== (?:Det.*?, (on .*)| +(?:at|by) \w+: (.*:\d+[)]))$/mg;
    my %seen   = map { $_ => 1 } grep { defined } @parts;
    return join "\n", findings($result), sort keys %seen;
}

sub split_off {
    my ($debug_file) = @_;
    must("objcopy --only-keep-debug --compress-debug-sections program $debug_file");
    must("objcopy --strip-all --add-gnu-debuglink=$debug_file program");
    return;
}

sub share {
    my ($options) = @_;
    must("mkdir -p .dwz && cp program twin && dwz -m .dwz/common $options program twin");
    like must('readelf -S program'), qr/gnu_debugaltlink/, 'dwz has made a shared file';
    return;
}

must("g++ -O1 -g -pthread -c $RealBin/shipped.cpp && g++ -pthread shipped.o -o whole");
my $expected = gist('./whole');
like $expected, qr/\A1 0 0\n(?s:.*)^on grid.cell\[2\].speed\[1\]\n(?s:.*)^push /m, 'inside the program';

subtest 'a link without a build id' => sub {
    must('g++ -pthread -Wl,--build-id=none shipped.o -o program');
    split_off('program.debug');
    is gist('./program'), $expected, 'beside the program';
    must('mkdir -p "extra$PWD" && mv program.debug "extra$PWD"');
    is gist('--extra-debuginfo-path=extra ./program'), $expected, 'in a folder that an option names';
    must('mkdir .debug && mv "extra$PWD/program.debug" .debug && echo >>.debug/program.debug');
    unlike gist('./program'), qr/speed/, 'a file with another checksum is not read';
};

subtest_with ['dwz'], 'a shared file' => sub {
    must('cp whole program');
    share('-r');
    is gist('./program'), $expected, 'by a relative path';
    like checked('-q --ignore-fn=push ./program')->{err}, qr/\A\z/, '--ignore-fn names an inlined function';

    must('cp whole program');
    share('-M "$PWD/.dwz/common"');
    split_off('.debug/program.debug');
    must('objcopy --compress-debug-sections .dwz/common');
    is gist('./program'), $expected, 'from a separate file, compressed, as in a dbgsym package';
    must('rm .dwz/common');
    like gist('./program'), qr/\A[01] [01] 0$/m, 'the run survives its absence';
};

subtest_with [qw(dwz gfortran)], 'a Fortran type in a shared file' => sub {
    must("gfortran -g -fopenmp $RealBin/mistakes.f90 -o program");
    my $names = sub { [ sort map { s/\d+/N/gr } grep { /^on / } split /\n/, gist('./program') ] };
    my $whole = $names->();
    like "@{$whole}", qr/on work[(]N[)]/, 'inside the program';
    share('-r');
    is_deeply $names->(), $whole, 'the same names';
};

subtest_with ['clang'], 'the checksums of sources' => sub {
    spew( 'flag.c', <<'END' );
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
    must( clang() . ' -gdwarf-5 -pthread "$PWD/flag.c" -o program' );
    split_off('program.debug');
    utime time + 60, time + 60, 'flag.c';
    is findings( checked('-q ./program') ), '1 0 0', 'a newer source with the same text is evidence';
    must('echo >>flag.c');
    utime time + 60, time + 60, 'flag.c';
    is findings( checked('-q ./program') ), '0 1 0', 'an edited one is not';
};

# Valgrind 3.19 takes the headers of these units for entries.
for my $flag (qw(-fdebug-types-section -gsplit-dwarf)) {
    must("g++ -O1 -gdwarf-5 $flag -pthread $RealBin/shipped.cpp -o program");
    my $result = checked('-q ./program');
    is $result->{out}, "1\n", "$flag: the program runs";
    like $result->{err}, qr/^==\d+== Determinacy race: .* grid\b/m, "$flag: its race is found";
}

done_testing;
