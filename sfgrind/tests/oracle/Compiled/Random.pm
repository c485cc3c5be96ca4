# Seeded choices. Perl's generator is the same on every platform.
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::Random;
use v5.28;
use warnings;
use Exporter 'import';
use List::Util qw(pairs sum);

our @EXPORT_OK = qw(reseed between one_in pick weighted);

# Neighbouring seeds would begin with similar numbers.
sub reseed {
    my ($seed) = @_;
    return srand( $seed * 2_654_435_761 % 2**32 );
}

sub between {
    my ( $low, $high ) = @_;
    return $low + int rand( $high - $low + 1 );
}

sub one_in {
    my ($odds) = @_;
    return rand($odds) < 1;
}

sub pick {
    my (@choices) = @_;
    return $choices[ rand @choices ];
}

# Takes pairs of a weight and a choice.
sub weighted {
    my (@table) = @_;
    my @choices = pairs @table;
    my $roll    = rand sum map { $_->[0] || 0 } @choices;
    for my $choice (@choices) {
        $roll -= $choice->[0] || 0;
        return $choice->[1] if $roll < 0;
    }
    die "no choice has a weight\n";
}

1;
