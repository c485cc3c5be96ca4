# For a test script that writes, builds and runs small programs in a folder of its own.
# SPDX-License-Identifier: GPL-2.0-or-later
package Sfgrind::Scratch;
use v5.28;
use warnings;
use Exporter 'import';
use File::Temp   qw(tempdir);
use Sfgrind::Run qw(build_root run);

our @EXPORT_OK = qw(enter_scratch must checked findings);

sub enter_scratch {
    chdir tempdir( CLEANUP => 1 ) or die "chdir: $!\n";
    return;
}

# Runs a line for the shell, which must succeed, and yields its output.
sub must {
    my ($line) = @_;
    my $result = run( $line, timeout => 300 );
    die "$line\n$result->{err}\n" if $result->{status};
    return $result->{out};
}

# Runs a line under the tool, whose options come first. An error makes the status 66.
sub checked {
    my ($line) = @_;
    return run( build_root() . "/vg-in-place --error-exitcode=66 $line", timeout => 120 );
}

# How many races, possible races and unchecked parts a run printed, as in "1 0 0".
sub findings {
    my ($result) = @_;
    return join q{ }, map { scalar( () = $result->{err} =~ /^==\d+== \Q$_\E/mg ) } 'Determinacy race:',
        'Possible race:', 'Not checked:';
}

1;
