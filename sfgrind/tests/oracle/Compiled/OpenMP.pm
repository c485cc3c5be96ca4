# Makes a random OpenMP program.
#
# Each construct is a piece: its `text`, and a function `play` that takes a strand, or the whole
# team, through it. A scope says what the text may use at that point. Beside what Program.pm
# says, a strand has the number of its `thread` unless the schedule picks it, the number of the
# `creator` whose `me` it sees, the index `i`, and the pasts of its `children` and of its `group`.
#
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::OpenMP;
use v5.28;
use warnings;
use List::Util         qw(all min reduce);
use Compiled::Accesses qw(fill_holes $MAX_TEAM $MAX_INDEX);
use Compiled::Random   qw(between one_in pick weighted);

my $MAX_TASK_DEPTH = 2;
my $ASK            = 'omp_get_thread_num()';

sub piece {
    my ( $play, @text ) = @_;
    return { play => $play, text => \@text };
}

sub sequence {
    my (@pieces) = @_;
    return piece( sub { $_->{play}->(@_) for @pieces }, map { @{ $_->{text} } } @pieces );
}

sub braced {
    my ($piece) = @_;
    return '{', @{ $piece->{text} }, '}';
}

sub follow {
    my ( $strand, @pasts ) = @_;
    $strand->{past} |.= $_ for @pasts;
    return;
}

# What one strand does.

sub access {
    my ( $self, %scope ) = @_;
    my $hole = $self->{program}->hole(%scope);
    return piece( sub { $self->{program}->visit( $hole, @_ ) }, $hole );
}

# Looks like the use of per-thread scratch, and says nothing about the accesses around it.
sub bookkeeping {
    my ($self) = @_;
    return piece( sub { }, pick( @{ $self->{bookkeeping} } ) . '; FENCE;' );
}

sub new_lock {
    my ( $self, $rank ) = @_;
    my $program = $self->{program};
    if ( one_in(2) ) {
        my $name = $rank == 1 ? q{} : '(' . $program->name("critical$rank") . ')';
        return { rank => $rank, take => [ "#pragma omp critical$name", '{' ], leave => '}' };
    }
    my $name = $program->variable( 'omp_lock_t', 'lock' )->{name};
    push @{ $self->{set_up} },    "omp_init_lock(&$name);";
    push @{ $self->{tear_down} }, "omp_destroy_lock(&$name);";
    return { rank => $rank, take => ["omp_set_lock(&$name);"], leave => "omp_unset_lock(&$name);" };
}

sub under {
    my ( $lock, $body ) = @_;
    my $play = sub {
        my ($strand) = @_;
        local $strand->{held} = { %{ $strand->{held} }, $lock->{rank} => 'write' };
        $body->{play}->($strand);
    };
    return piece( $play, @{ $lock->{take} }, @{ $body->{text} }, $lock->{leave} );
}

sub locked {
    my ( $self, %scope ) = @_;
    my $lock = pick( grep { $_->{rank} > $scope{locked} } @{ $self->{locks} } )
      or return $self->access(%scope);
    $scope{locked} = $lock->{rank};
    return under(
        $lock,
        sequence(
            map { one_in(6) ? $self->locked(%scope) : $self->access(%scope) } 1 .. between( 1, 2 )
        )
    );
}

# A signal is a counter under a lock, or a flag if only one strand posts it.
sub post {
    my ( $self, %scope ) = @_;
    my $signal = pick( grep { !$_->{awaited} } @{ $self->{signals} } );
    if ( !$signal || one_in(2) ) {
        my $name = $self->{program}->variable( pick(qw(int long)), 'signal' )->{name};
        $signal = { name => $name, lock => pick( @{ $self->{locks} } ), posts => [] };
        push @{ $self->{signals} }, $signal;
    }
    my $for_one = pick( ' = 1;', '++;' );
    my $raise =
      piece( sub { }, sub { $signal->{name} . ( @{ $signal->{posts} } == 1 ? $for_one : '++;' ) } );
    my @inside = one_in(3) ? $self->access( %scope, locked => $signal->{lock}{rank} ) : ();
    return sequence(
        under( $signal->{lock}, sequence( $raise, @inside ) ),
        piece( sub { push @{ $signal->{posts} }, $_[0]{past} } )
    );
}

# Whoever follows every member's exit from a construct follows its chunks, whoever ran them.
sub await {
    my ( $self, %scope ) = @_;
    my $signal = pick( @{ $self->{signals} } ) or return $self->access(%scope);
    $signal->{awaited} = 1;
    my $play = sub {
        my ($strand) = @_;
        follow( $strand, @{ $signal->{posts} } );
        for my $construct ( @{ $self->{shared_work} } ) {
            follow( $strand, @{ $construct->{ends} } )
              if all { vec $strand->{past}, $_, 1 } @{ $construct->{exits} };
        }
    };
    my $test =
      piece( sub { }, sub { "seen = $signal->{name} == " . @{ $signal->{posts} } . q{;} } );
    return piece(
        $play,
        'for (int seen = 0; !seen; sched_yield()) {',
        @{ under( $signal->{lock}, $test )->{text} }, '}'
    );
}

sub task_scope {
    my (%scope) = @_;
    return (
        %scope,
        depth          => $scope{depth} + 1,
        own_number     => [ grep { $_ ne 'me' } @{ $scope{own_number} } ],
        may_post       => 0,
        may_await      => 0,
        may_taskwait   => 1,
        creator_number => $scope{thread_known},
    );
}

sub spawn {
    my ( $body, $creator, %changes ) = @_;
    my $task = { %{$creator}, thread => undef, children => [], %changes };
    $body->{play}->($task);
    push @{ $creator->{$_} }, $task->{past} for qw(children group);
    return $task;
}

sub task {
    my ( $self, %scope ) = @_;
    my $body = $self->block( task_scope(%scope) );
    return piece( sub { spawn( $body, @_ ) }, '#pragma omp task', braced($body) ) if !one_in(8);
    return piece(
        sub { follow( @_, spawn( $body, @_ )->{past} ) },
        '#pragma omp task if(0)',
        braced($body)
    );
}

sub task_loop {
    my ( $self, %scope ) = @_;
    my $count = between( 2, 3 );
    my $body  = $self->block( task_scope( %scope, indexed => 1, depth => $MAX_TASK_DEPTH ) );
    return piece(
        sub { spawn( $body, $_[0], i => $_ ) for 0 .. $count - 1 },
        "for (int i = 0; i < $count; i++) {",
        '#pragma omp task',
        braced($body), '}'
    );
}

# More tasks than a runtime defers. Either only the last few have accesses, or all do and take
# turns at a few indices; then two tasks for each index race wherever more would.
sub task_flood {
    my ( $self, %scope ) = @_;
    $self->{floods_left}--;
    my ( $count, $indices, $rounds ) =
      ( between( 1100, 2500 ), between( 2, 4 ), weighted( 3 => 1, 1 => 2 ) );
    my $body = $self->block( task_scope( %scope, indexed => 1, depth => $MAX_TASK_DEPTH ) );
    return piece(
        sub { spawn( $body, $_[0], i => $_ % $indices ) for 0 .. $rounds * $indices - 1 },
        "for (int n = 0; n < $count; n++) {",
        'int i = ' . ( $rounds == 1 ? 'n - ' . ( $count - $indices ) : "n % $indices" ) . q{;},
        '#pragma omp task',
        '{',
        @{ $self->bookkeeping->{text} },
        'if (i >= 0)',
        braced($body),
        '}',
        '}'
    );
}

sub taskwait {
    return piece( sub { follow( @_, @{ $_[0]{children} } ) }, '#pragma omp taskwait' );
}

sub taskgroup {
    my ( $self, %scope ) = @_;
    $scope{may_post} = 0 if $scope{may_await} && !$scope{runs_once};
    my $body = sequence( $self->task(%scope), $self->block( %scope, depth => $scope{depth} + 1 ) );
    my $play = sub {
        my ($strand) = @_;
        local $strand->{group} = [];
        $body->{play}->($strand);
        follow( $strand, @{ $strand->{group} } );
    };
    return piece( $play, '#pragma omp taskgroup', braced($body) );
}

sub statement {
    my ( $self, %scope ) = @_;
    my $tasks = $self->{with_tasks} && $scope{depth} < $MAX_TASK_DEPTH;
    my $maker = weighted(
        12                          => \&access,
        4                           => \&locked,
        $self->{bookkeeping_weight} => \&bookkeeping,
        3 * $tasks                  => \&task,
        2 * $tasks                  => \&task_loop,
        1 * $tasks                  => \&taskgroup,
        2 * ( $tasks && $scope{may_taskwait} ) => \&taskwait,
        20 * ( $scope{runs_once} && !$scope{depth} && $self->{floods_left} ) => \&task_flood,
        6 * $scope{may_post}                                    => \&post,
        20 * ( $scope{may_await} && @{ $self->{signals} } > 0 ) => \&await,
    );
    return $self->$maker(%scope);
}

sub block {
    my ( $self, %scope ) = @_;
    return sequence( map { $self->statement(%scope) } 1 .. between( 1, 3 ) );
}

# What a team does.

sub barrier {
    my $play = sub {
        my (@team) = @_;
        my $past = reduce { $a |. $b } map { ( $_->{past}, @{ $_->{group} } ) } @team;
        follow( $_, $past ) for @team;
    };
    return piece( $play, '#pragma omp barrier' );
}

# Statement by statement, so that a wait is played after every member's post.
sub every_member {
    my ( $self, %scope ) = @_;
    my $by_each = sub {
        my ($statement) = @_;
        return piece( sub { $statement->{play}->($_) for @_ }, @{ $statement->{text} } );
    };
    return sequence( map { $by_each->( $self->statement(%scope) ) } 1 .. between( 1, 3 ) );
}

sub one_member {
    my ( $self, %scope ) = @_;
    my $number = between( 0, $scope{team} - 1 );
    my $body   = $self->block( %scope, runs_once => 1 );
    return piece(
        sub { $body->{play}->( $_[$number] ) },
        $number ? "if (me == $number)" : '#pragma omp master',
        braced($body)
    );
}

# Any member may run a chunk, so it follows only what all of them follow.
sub share_out {
    my ( $self, $team, @chunks ) = @_;
    my $common = reduce { $a &. $b } map { $_->{past} } @{$team};
    my @ends;
    for my $chunk (@chunks) {
        my $strand = { past => $common, held => {}, children => [], group => $team->[0]{group} };
        $chunk->($strand);
        push @ends, $strand->{past};
    }
    push @{ $team->[0]{group} }, @ends;
    my @exits = map { $self->{program}->step($_) } @{$team};
    push @{ $self->{shared_work} }, { ends => \@ends, exits => \@exits };
    return;
}

sub chunk_scope {
    my (%scope) = @_;
    return ( %scope, thread_known => 0, may_await => 0 );
}

sub worksharing {
    my ( $directive, $play, @text ) = @_;
    return piece( $play, "#pragma omp $directive nowait", @text ) if one_in(2);
    return piece( sub { $play->(@_); barrier()->{play}->(@_) }, "#pragma omp $directive", @text );
}

sub single {
    my ( $self, %scope ) = @_;
    my $body = $self->block( chunk_scope(%scope), runs_once => 1 );
    return worksharing( 'single', sub { $self->share_out( \@_, $body->{play} ) }, braced($body) );
}

# clang compiles sections to a static loop, which gives one to each of the first members.
sub sections {
    my ( $self, %scope ) = @_;
    my @bodies = map { $self->block( chunk_scope(%scope) ) } 1 .. between( 2, $scope{team} );
    my $play   = sub {
        my (@team) = @_;
        return $self->share_out( \@team, map { $_->{play} } @bodies ) if !$self->{static_sections};
        $bodies[$_]{play}->( $team[$_] ) for 0 .. $#bodies;
    };
    return worksharing( 'sections', $play, '{',
        ( map { ( '#pragma omp section', braced($_) ) } @bodies ), '}' );
}

sub chunks_of {
    my ( $body, $count, $size ) = @_;
    my $chunk_from = sub {
        my ($first) = @_;
        return sub {
            my ($strand) = @_;
            for my $index ( $first .. min( $first + $size, $count ) - 1 ) {
                local $strand->{i} = $index;
                $body->{play}->($strand);
            }
        };
    };
    return map { $chunk_from->($_) } grep { $_ % $size == 0 } 0 .. $count - 1;
}

sub loop {
    my ( $schedule, $count, $play, $body ) = @_;
    return worksharing(
        "for schedule($schedule)",
        $play, "for (int i = 0; i < $count; i++)",
        braced($body)
    );
}

# Without a chunk size, only an even share is the same in every runtime.
sub static_loop {
    my ( $self, %scope ) = @_;
    my ( $size, $even )  = ( between( 1, 2 ), one_in(2) );
    my $count = $even ? $size * $scope{team} : between( 3, 8 );
    my $body  = $self->block( %scope, indexed => 1, may_await => 0 );
    my $play  = sub {
        my (@team) = @_;
        my @chunks = chunks_of( $body, $count, $size );
        $chunks[$_]->( $team[ $_ % @team ] ) for 0 .. $#chunks;
    };
    return loop( $even ? 'static' : "static, $size", $count, $play, $body );
}

# A guided loop may be cut between any two iterations, and is cut at least once.
sub dynamic_loop {
    my ( $self, %scope ) = @_;
    my $guided = one_in(3);
    my $size   = $guided ? 1 : between( 1, 2 );
    my $count  = between( 3, one_in(4) ? $MAX_INDEX : 6 );
    my $body = $self->block( chunk_scope(%scope), indexed => 1, $guided ? ( may_post => 0 ) : () );
    my $play = sub { $self->share_out( \@_, chunks_of( $body, $count, $size ) ) };
    return loop( $guided ? 'guided' : "dynamic, $size", $count, $play, $body );
}

# A taskwait joins the tasks of whichever chunks the member ran. Without signals nobody else can
# learn of that, so a region has only one of the two.
sub region {
    my ($self) = @_;
    my ( $size, $with_signals ) = ( between( 2, $MAX_TEAM ), one_in(3) ? 1 : 0 );
    my @numbers = ( $ASK, 'me', $self->{kept_number} );
    my @own     = one_in(4) ? @numbers : pick(@numbers);
    my %scope   = (
        team         => $size,
        own_number   => \@own,
        thread_known => 1,
        depth        => 0,
        locked       => 0,
        runs_once    => 0,
        may_post     => $with_signals,
        may_await    => $with_signals,
        may_taskwait => 1 - $with_signals,
    );
    my @makers = (
        3                     => \&every_member,
        3 + 8 * $with_signals => \&one_member,
        3                     => \&single,
        2                     => \&sections,
        2                     => \&static_loop,
        4                     => \&dynamic_loop,
        1                     => \&barrier,
    );
    $self->{signals} = [];
    my $body = sequence( map { weighted(@makers)->( $self, %scope ) }
          1 .. between( 1, 4 ) + 2 * $with_signals );
    my $play = sub {
        my ($serial) = @_;
        my @team = map { +{ %{$serial}, thread => $_, creator => $_, children => [], group => [] } }
          0 .. $size - 1;
        sequence( $body, barrier() )->{play}->(@team);
        follow( $serial, $team[0]{past} );
    };
    my @keep = grep { $_ eq $self->{kept_number} } @own;
    return piece(
        $play, "#pragma omp parallel num_threads($size)",
        '{',
        "int me = $ASK;",
        ( map { "$_ = me;" } @keep ),
        @{ $body->{text} }, '}'
    );
}

sub generate {
    my ( $program, $compiler ) = @_;
    my ( $local, $private, $number ) = map { $program->name($_) } qw(local private number);
    my $self = bless {
        program            => $program,
        static_sections    => $compiler eq 'clang',
        kept_number        => $number,
        bookkeeping        => [ "use($ASK)", "$local++", "$private += 2" ],
        bookkeeping_weight => pick( 0, 3, 8 ),
        with_tasks         => one_in(3) ? 0 : 1,
        floods_left        => one_in(6) ? 1 : 0,
        map { $_ => [] } qw(set_up tear_down shared_work),
      },
      __PACKAGE__;
    $self->{locks} = [ map { $self->new_lock($_) } 1 .. between( 1, 2 ) ];
    my $body = sequence( $self->access,
        map { ( $self->region, $self->access ) } 1 .. weighted( 3 => 1, 1 => 2 ) );
    $body->{play}->( { past => q{}, held => {} } );
    $program->add_text(
        "__thread int $local, $number;",
        "long $private;",
        "#pragma omp threadprivate($private)",
        'void ' . $program->name('main') . '(void) {',
        @{ $self->{set_up} },
        @{ $body->{text} },
        @{ $self->{tear_down} },
        '}'
    );
    return fill_holes(
        $program,
        ('scalar') x between( 1, 3 ),
        ('array') x between( 1, 2 ),
        ('slots') x between( 0, 2 )
    );
}

1;
