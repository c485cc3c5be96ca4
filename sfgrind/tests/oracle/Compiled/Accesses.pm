# Fills a program's holes with accesses, and finds the racy elements by comparing every pair.
#
# A variable takes accesses that do not race. A doomed one may also take one that does, and then
# takes no more, so that one wrong answer about order changes some variable's verdict.
#
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::Accesses;
use v5.28;
use warnings;
use Exporter 'import';
use List::Util       qw(any);
use Compiled::Random qw(between one_in pick weighted);

our @EXPORT_OK = qw(fill_holes $MAX_TEAM $MAX_INDEX);
our $MAX_TEAM  = 4;
our $MAX_INDEX = 16;

my %LENGTH   = ( scalar => 0, array => $MAX_INDEX + 1, slots => $MAX_TEAM );
my $ATTEMPTS = 8;

sub ordered {
    my ( $one, $other ) = @_;
    return vec( $one->{past}, $other->{step}, 1 ) || vec $other->{past}, $one->{step}, 1;
}

sub excluded {
    my (@visits) = @_;
    my ( $one, $other ) = map { $_->{held} } @visits;
    return
      any { $other->{$_} && ( $one->{$_} eq 'write' || $other->{$_} eq 'write' ) } keys %{$one};
}

# An access is `bound` if it goes to the slot of the thread that runs it. It has no `element` if
# the schedule picks that thread.
sub relation {
    my ( $one, $other ) = @_;
    my $known = defined $one->{element} && defined $other->{element};
    return 'none'    if $known && $one->{element} != $other->{element};
    return 'none'    if !$one->{writes} && !$other->{writes} || $one->{bound} && $other->{bound};
    return 'none'    if ordered( $one->{visit}, $other->{visit} );
    return 'unknown' if !$known;
    return 'race'    if !excluded( $one->{visit}, $other->{visit} );
    return $one->{writes} && $other->{writes} ? 'none' : 'may learn';
}

# A place is the text after the variable's name, and the elements that a visit touches there.
sub array_place {
    my ($scope) = @_;
    my $offset = between( 0, 1 );
    return { text => "[i + $offset]", elements => sub { $_[0]{i} + $offset } }
      if $scope->{indexed} && !one_in(8);
    my $element = between( 0, 1 );
    return { text => "[$element]", elements => sub { $element } };
}

sub slot_place {
    my ($scope) = @_;
    my @own     = @{ $scope->{own_number} // [] };
    my $every   = "for (int t = 0; t < $MAX_TEAM; t++) ";
    return weighted(
        6 * !!@own => {
            text     => '[' . ( pick(@own) // q{} ) . ']',
            bound    => 1,
            elements => sub { $_[0]{thread} }
        },
        2 * !!$scope->{creator_number} => { text => '[me]', elements => sub { $_[0]{creator} } },
        1 => { text => '[t]', prefix => $every, elements => sub { 0 .. $MAX_TEAM - 1 } },
    );
}

sub place_in {
    my ( $variable, $scope ) = @_;
    return array_place($scope) if $variable->{shape} eq 'array';
    return slot_place($scope)  if $variable->{shape} eq 'slots';
    return { text => q{}, elements => sub { 0 } };
}

sub statement {
    my ( $operation, $target, $scope ) = @_;
    my $value = pick( between( 1, 9 ), $scope->{indexed} ? 'i + 1' : () );
    return pick( "use($target)", "if ($target == 3) use(0)" ) if $operation eq 'read';
    return pick( "$target++", "$target += $value", "$target = $target - ($value)" )
      if $operation eq 'add';
    return "$target = " . pick( $value, @{ $scope->{own_number} // [] } );
}

# Returns the elements on which the new accesses race, or nothing if a verdict would depend on
# the schedule. A section that may learn from another adds order by luck, which only a program
# without races can bear.
sub racy_elements {
    my ( $program, $variable, @new ) = @_;
    my @earlier = @{ $variable->{accesses} };
    my %racy;
    for my $access (@new) {
        for my $other (@earlier) {
            my $relation = relation( $access, $other );
            return if $relation eq 'unknown' || $relation eq 'may learn' && $program->{may_race};
            $racy{ $access->{element} } = 1 if $relation eq 'race';
        }
        push @earlier, $access;
    }
    return \%racy;
}

sub try_to_fill {
    my ( $program, $hole, $variable ) = @_;
    my $scope = $hole->{scope};
    return 0 if $variable->{shape} eq 'slots' && $scope->{locked};
    my $operation = weighted( 2 => 'read', 3 => 'write', $scope->{locked} ? 6 : 2 => 'add' );
    my $place     = place_in( $variable, $scope );
    my %kind      = ( writes => $operation ne 'read', bound => $place->{bound} );
    my @new;
    for my $visit ( @{ $hole->{visits} } ) {
        push @new, map { +{ %kind, visit => $visit, element => $_ } } $place->{elements}->($visit);
    }
    my $racy = racy_elements( $program, $variable, @new );
    return 0 if !$racy || %{$racy} && !( $variable->{doomed} && one_in(2) );

    $variable->{racy} = $racy;
    push @{ $variable->{accesses} }, @new;
    $hole->{variable}  = $variable;
    $hole->{statement} = ( $place->{prefix} // q{} )
      . statement( $operation, $variable->{name} . $place->{text}, $scope );
    return 1;
}

sub new_variable {
    my ( $program, $shape ) = @_;
    return $program->variable(
        pick( 'unsigned char', 'unsigned short', 'int', 'int', 'long', 'long', 'double' ), $shape,
        shape    => $shape,
        length   => $LENGTH{$shape},
        doomed   => $program->{may_race} && one_in(2),
        accesses => [],
    );
}

# `shapes` has an entry for each variable that is in use at a time.
sub fill_holes {
    my ( $program, @shapes ) = @_;
    $program->{may_race} = !one_in(3);
    my @in_use = map { new_variable( $program, $_ ) } @shapes;
    for my $hole ( @{ $program->{holes} } ) {
        for ( 1 .. $ATTEMPTS ) {
            my $choice   = between( 0, $#in_use );
            my $variable = $in_use[$choice];
            next if !try_to_fill( $program, $hole, $variable );
            $in_use[$choice] = new_variable( $program, $variable->{shape} )
              if %{ $variable->{racy} } || one_in(8);
            last;
        }
    }
    return;
}

1;
