# Runs commands for the test scripts: under a time limit, and several at once.
# SPDX-License-Identifier: GPL-2.0-or-later
package Sfgrind::Run;
use v5.28;
use warnings;
use autodie qw(open close fork chdir);
use Cwd     qw(abs_path);
use Exporter 'import';
use File::Basename qw(dirname);
use File::Temp;
use List::Util qw(uniq);
use POSIX      qw(_exit);

our @EXPORT_OK = qw(source_root build_root slurp spew start finish run in_parallel skipped conclude);

sub source_root {
    state $root = abs_path( dirname(__FILE__) . '/../../../..' );
    return $root;
}

sub build_root {
    state $root = abs_path( $ENV{top_builddir} // source_root() . '/build' );
    -x "$root/vg-in-place" or die "$root holds no build: run ./build.sh first\n";
    return $root;
}

sub slurp {
    my ($path) = @_;
    open my $file, '<:raw', $path;
    local $/ = undef;
    my $text = <$file>;
    close $file;
    return $text;
}

sub spew {
    my ( $path, $text ) = @_;
    open my $file, '>:raw', $path;
    print {$file} $text;
    close $file;
    return;
}

# Starts a command, a list of words or a line for the shell, in a process group of its own.
sub start {
    my ( $command, %options ) = @_;
    my @words   = ref $command ? @{$command} : ( '/bin/sh', '-c', $command );
    my %process = ( out => File::Temp->new, err => File::Temp->new );
    $process{pid} = fork;
    return \%process if $process{pid};
    setpgrp;
    chdir $options{in} if $options{in};
    delete @ENV{qw(VALGRIND_OPTS DEBUGINFOD_URLS)};
    open STDIN,  '<', '/dev/null';
    open STDOUT, '>', "$process{out}";
    open STDERR, '>', "$process{err}";
    exec { $words[0] } @words or print {*STDERR} "$words[0]: $!\n";
    return _exit(127);
}

# Waits for a started command. Yields its status as a shell gives it, out, err and timed_out.
sub finish {
    my ( $process, $seconds ) = @_;
    my $timed_out;
    local $SIG{ALRM} = sub { $timed_out = 1; kill KILL => -$process->{pid} };
    local @SIG{qw(INT TERM)} = ( sub { kill KILL => -$process->{pid}; exit 1 } ) x 2;
    alarm $seconds;
    waitpid $process->{pid}, 0;
    alarm 0;
    return {
        status    => $? & 127 ? 128 + ( $? & 127 ) : $? >> 8,
        timed_out => $timed_out,
        out       => slurp("$process->{out}"),
        err       => slurp("$process->{err}"),
    };
}

# Options: `in`, a folder; `timeout`, in seconds.
sub run {
    my ( $command, %options ) = @_;
    return finish( start( $command, %options ), $options{timeout} // 300 );
}

# Calls $work on each item, each in a process of its own, and yields the texts that it returned
# or died with, in the items' order.
sub in_parallel {
    my ( $work, @items ) = @_;
    my $folder  = File::Temp->newdir;
    my $running = 0;
    STDOUT->flush;
    for my $index ( keys @items ) {
        $running-- if $running >= ( $ENV{JOBS} || 2 ) && wait;
        $running++;
        next if fork;
        srand;
        spew( "$folder/$index", eval { $work->( $items[$index] ) // q{} } // "$@" );
        STDOUT->flush;
        _exit(0);
    }
    wait for 1 .. $running;
    return map { -e "$folder/$_" ? slurp("$folder/$_") : "interrupted\n" } keys @items;
}

# The text that stands for a test that was not run.
sub skipped {
    my ( $name, $reason ) = @_;
    return "SKIP $name: $reason\n";
}

# Takes one text per test: empty for a pass, that of `skipped`, or a fault. Prints the reasons for
# skipping and the closing line, and exits.
sub conclude {
    my @texts   = @_;
    my @skipped = grep { /\ASKIP / } @texts;
    my $passed  = grep { !length } @texts;
    my $failed  = @texts - $passed - @skipped;
    print uniq @skipped;
    say "$passed passed, $failed failed, ", scalar @skipped, ' skipped';
    exit( $failed ? 1 : 0 );
}

1;
