# A generated program: its variables, its text, and the order among its steps.
#
# A strand is a hash whose `past` has a bit for each step that precedes it in every schedule, and
# whose `held` maps each lock that it holds to 'read' or 'write'. A hole is a place in the text
# for one access, with a visit for each time that a strand comes by. Accesses.pm fills the holes.
#
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::Program;
use v5.28;
use warnings;

sub new {
    my ( $class, $seed ) = @_;
    return bless { seed => $seed, steps => 0, map { $_ => [] } qw(variables holes text) }, $class;
}

sub name {
    my ( $self, $word ) = @_;
    return "p$self->{seed}_$word";
}

# Takes `length` for an array, and `initial` for its first value.
sub variable {
    my ( $self, $type, $word, %details ) = @_;
    my $name     = $self->name( $word . @{ $self->{variables} } );
    my $variable = { name => $name, type => $type, racy => {}, %details };
    push @{ $self->{variables} }, $variable;
    return $variable;
}

# Takes lines, holes, and functions that give lines once the whole program is known.
sub add_text {
    my ( $self, @text ) = @_;
    push @{ $self->{text} }, @text;
    return;
}

sub step {
    my ( $self, $strand ) = @_;
    vec( $strand->{past}, $self->{steps}, 1 ) = 1;
    return $self->{steps}++;
}

sub hole {
    my ( $self, %scope ) = @_;
    push @{ $self->{holes} }, { scope => \%scope, visits => [] };
    return $self->{holes}[-1];
}

sub visit {
    my ( $self, $hole, $strand ) = @_;
    my $step = $self->step($strand);
    push @{ $hole->{visits} }, { %{$strand}, step => $step };
    return;
}

sub racy_variables {
    my ($self) = @_;
    return grep { %{ $_->{racy} } } @{ $self->{variables} };
}

sub declaration {
    my ($variable) = @_;
    return
        "$variable->{type} $variable->{name}"
      . ( $variable->{length}  ? "[$variable->{length}]"   : q{} )
      . ( $variable->{initial} ? " = $variable->{initial}" : q{} ) . q{;};
}

sub lines_of {
    my ( $item, $only ) = @_;
    return $item     if !ref $item;
    return $item->() if ref $item eq 'CODE';
    return           if !$item->{variable} || $only && $item->{variable}{name} ne $only;
    return "$item->{statement}; FENCE;";
}

# With `only`, a variable's name, the other holes stay empty. That changes no order.
sub source {
    my ( $self, $only ) = @_;
    my @lines = map { declaration($_) } @{ $self->{variables} };
    my $depth = 0;
    for my $line ( map { lines_of( $_, $only ) } @{ $self->{text} } ) {
        $depth-- if $line =~ /^}/;
        push @lines, q{   } x $depth . $line;
        $depth++ if $line =~ /[{]$/;
    }
    return join "\n", @lines, q{};
}

1;
