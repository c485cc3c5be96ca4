# Makes a random program on oneTBB.
#
# A piece of program is a hash of its `text` and of `play`, which takes a strand through it and may
# be called many times. A strand's `groups` maps each task_group in scope to the past of its tasks.
#
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::TBB;
use v5.28;
use warnings;
use Compiled::Accesses qw(fill_holes);
use Compiled::Random   qw(between one_in pick weighted);

my ( $DEEPEST, $MOST_BLOCKS ) = ( 3, 14 );

my @HELPERS = split /\n/, <<'END';
#ifndef HELPERS
#define HELPERS
using Range = tbb::blocked_range<int>;
void loop(int count, const Body &body) {
tbb::parallel_for(0, count, body, tbb::simple_partitioner());
}
void reduce(int count, const Body &body) {
auto piece = [&](Range range, int sum) { body(range.begin()); return sum + 1; };
use(tbb::parallel_reduce(Range(0, count), 0, piece, std::plus<int>(), tbb::simple_partitioner()));
}
struct Stage { bool serial; Body body; };
void pipeline(int count, int tokens, std::initializer_list<Stage> stages) {
using Mode = tbb::filter_mode;
int next = 0;
auto source = [&](tbb::flow_control &flow) { if (next == count) flow.stop(); return next++; };
tbb::filter<void, int> chain(Mode::serial_in_order, source);
for (auto &stage : stages) {
auto pass = [&stage](int i) { stage.body(i); return i; };
chain = chain & tbb::filter<int, int>(stage.serial ? Mode::serial_in_order : Mode::parallel, pass);
}
tbb::parallel_pipeline(tokens, chain & tbb::filter<int, void>(Mode::serial_in_order, [](int) {}));
}
#endif
END

sub child_of {
    my ( $strand, %more ) = @_;
    return { %{$strand}, %more };
}

sub sequence {
    my (@pieces) = @_;
    return {
        text => [ map { @{ $_->{text} } } @pieces ],
        play => sub { my ($strand) = @_; $_->{play}->($strand) for @pieces }
    };
}

sub access {
    my ( $program, %scope ) = @_;
    my $hole = $program->hole(%scope);
    return { text => [$hole], play => sub { $program->visit( $hole, $_[0] ) } };
}

sub section {
    my ( $program, %scope ) = @_;
    my $lock = pick( @{ $program->{locks} } );
    my $mode = one_in(3) ? 'read' : 'write';
    my $body = access( $program, %scope, locked => 1 );
    my $take = "tbb::queuing_rw_mutex::scoped_lock held($lock, ${\ int( $mode eq 'write' )});";
    return {
        text => [ '{', $take, @{ $body->{text} }, '}' ],
        play => sub {
            my ($strand) = @_;
            local $strand->{held} = { $lock => $mode };
            $body->{play}->($strand);
        }
    };
}

sub loop {
    my ( $program, %scope ) = @_;
    my ( $kind, $count ) = ( pick(qw(loop reduce)), between( 2, 4 ) );
    my $body = block( $program, %scope, indexed => 1, own => undef );
    return {
        text => [ "$kind($count, [=](int i) {", @{ $body->{text} }, '});' ],
        play => sub {
            my ($strand) = @_;
            my @pieces = map { child_of( $strand, i => $_ ) } 0 .. $count - 1;
            $body->{play}->($_) for @pieces;
            $strand->{past} |.= $_->{past} for @pieces;
        }
    };
}

sub invoke {
    my ( $program, %scope ) = @_;
    my @bodies = map { block( $program, %scope, own => undef ) } 1 .. between( 2, 4 );
    my @text   = map { ( 'Job([=] {', @{ $_->{text} }, '}),' ) } @bodies;
    $text[-1] = '}));';
    return {
        text => [ 'tbb::parallel_invoke(', @text ],
        play => sub {
            my ($strand) = @_;
            my @pieces = map { child_of($strand) } @bodies;
            $bodies[$_]{play}->( $pieces[$_] ) for keys @bodies;
            $strand->{past} |.= $_->{past} for @pieces;
        }
    };
}

# The first and the last filter, which the helper adds, keep the order.
sub play_pipeline {
    my ( $strand, $count, $tokens, @stages ) = @_;
    my ( $source, @gone, @latest ) = $strand->{past};
    for my $i ( 0 .. $count - 1 ) {
        $source |.= $gone[ $i - $tokens ] if $i >= $tokens;
        my $item = child_of( $strand, i => $i, past => $source );
        for my $at ( keys @stages ) {
            $item->{past} |.= $latest[$at] if $i && $stages[$at]{serial};
            $stages[$at]{play}->($item);
            $latest[$at] = $item->{past};
        }
        push @gone, $item->{past} |. ( $gone[-1] // q{} );
    }
    $strand->{past} |.= $gone[-1];
    return;
}

sub pipeline {
    my ( $program, %scope ) = @_;
    my ( $count, $tokens )  = ( between( 2, 5 ), between( 1, 4 ) );
    my @stages =
      map { +{ %{ block( $program, %scope, indexed => 1, own => undef ) }, serial => 0 + one_in(2) } }
      1 .. between( 1, 3 );
    my @text = map { ( "{$_->{serial}, [=](int i) {", @{ $_->{text} }, '}},' ) } @stages;
    return {
        text => [ "pipeline($count, $tokens, {", @text, '});' ],
        play => sub { play_pipeline( $_[0], $count, $tokens, @stages ) }
    };
}

sub run_task {
    my ( $program, %scope ) = @_;
    my $group = pick( @{ $scope{groups} } );
    my $body  = block( $program, %scope, own => undef, groups => [$group] );
    return {
        text => [ "${group}->run(Job([=] {", @{ $body->{text} }, '}));' ],
        play => sub {
            my $task = child_of( $_[0] );
            $body->{play}->($task);
            ${ $task->{groups}{$group} } |.= $task->{past};
        }
    };
}

sub await {
    my ( undef, %scope ) = @_;
    my $group = $scope{own};
    return {
        text => [ "${group}->" . pick( 'wait();', 'wait();', 'run_and_wait(Job([] {}));' ) ],
        play => sub { $_[0]{past} |.= ${ $_[0]{groups}{$group} } }
    };
}

# Only the strand that made a group waits for it, and a task runs others only in its own group or
# in one that it made. So a wait covers the same tasks in every schedule.
sub group {
    my ( $program, %scope ) = @_;
    my $group = 'group' . $program->{groups}++;
    my %inner = ( %scope, own => $group, groups => [$group] );
    my $body  = sequence(
        run_task( $program, %inner ),
        block( $program, %inner, depth => $scope{depth} - 1 ),
        await( $program, %inner )
    );
    return {
        text => [ '{', "tbb::task_group made, *$group = &made;", @{ $body->{text} }, '}' ],
        play => sub {
            my ($strand) = @_;
            local $strand->{groups} = { %{ $strand->{groups} }, $group => \( my $past = q{} ) };
            $body->{play}->($strand);
        }
    };
}

# A task that is left in an arena which nobody enters again might never run.
sub arena {
    my ( $program, %scope ) = @_;
    my $body = block( $program, %scope, own => undef, groups => [], in_arena => 1 );
    my $head = 'static tbb::task_arena arena(' . between( 1, 2 ) . ');';
    return { %{$body}, text => [ '{', $head, 'arena.execute(Job([=] {', @{ $body->{text} }, '}));', '}' ] };
}

sub block {
    my ( $program, %scope ) = @_;
    $scope{depth}++;
    $program->{blocks}++;
    my @pieces;
    for ( 1 .. between( 1, $scope{depth} == 1 || $scope{own} ? 4 : 2 ) ) {
        my $nests = $scope{depth} <= $DEEPEST && $program->{blocks} < $MOST_BLOCKS;
        my $make  = weighted(
            3 * $scope{depth}                  => \&access,
            $scope{depth} - 1                  => \&section,
            3 * $nests                         => \&loop,
            3 * $nests                         => \&group,
            1 * $nests                         => \&invoke,
            2 * $nests                         => \&pipeline,
            1 * ( $nests && !$scope{in_arena} ) => \&arena,
            4 * ( $nests && @{ $scope{groups} } > 0 ) => \&run_task,
            2 * !!$scope{own}                  => \&await,
        );
        push @pieces, $make->( $program, %scope );
        push @pieces, access( $program, %scope ) if $make != \&access && one_in(2);
    }
    return sequence(@pieces);
}

sub generate {
    my ($program) = @_;
    $program->{locks} =
      [ map { $program->variable( 'tbb::queuing_rw_mutex', 'lock' )->{name} } 1 .. between( 1, 2 ) ];
    my $body = block( $program, depth => 0, groups => [] );
    $body->{play}->( { past => q{}, held => {}, groups => {} } );
    $program->add_text( @HELPERS, 'void ' . $program->name('main') . '() {', @{ $body->{text} }, '}' );
    return fill_holes( $program, ('scalar') x between( 2, 5 ), 'array', 'array' );
}

1;
