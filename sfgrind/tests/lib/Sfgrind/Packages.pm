# Tells a test whether the packages that it uses are there.
# SPDX-License-Identifier: GPL-2.0-or-later
package Sfgrind::Packages;
use v5.28;
use warnings;
use Exporter 'import';
use List::Util   qw(uniq);
use Sfgrind::Run qw(source_root run);

our @EXPORT_OK = qw(lacking subtest_with);

my $SKIP_STATUS = 77;

sub is_lacking {
    my ($package) = @_;
    my $probe = run( [ source_root() . '/packaging/need-packages', '--probe', $package ] );
    die "$probe->{err}\n" if $probe->{status} && $probe->{status} != $SKIP_STATUS;
    return $probe->{status};
}

# Yields the reason to skip, or '' if there is none. Dies on a package that packaging/packages
# does not install for the tests.
sub lacking {
    my @packages = @_;
    state %is_lacking;
    my @lacking = grep { $is_lacking{$_} //= is_lacking($_) } uniq @packages;
    return @lacking ? "needs @lacking" : q{};
}

# Test::More's subtest, skipped if one of the packages is lacking.
sub subtest_with {
    my ( $packages, $name, @body ) = @_;
    my $reason = lacking( @{$packages} );
    require Test::More;
    return $reason ? Test::More->builder->skip("$name: $reason") : Test::More::subtest( $name, @body );
}

1;
