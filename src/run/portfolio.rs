//! A portfolio: strategies take turns on growing slices of work, each going on where it stopped, until one has an
//! answer (Luby, Sinclair and Zuckerman, 1993).
//!
//! A strategy is a plain function. It keeps its state on the stack of a thread of its own, which sleeps inside
//! [`Control::spend`] between turns. One runs at a time and turns are counted in work, so the winner depends on
//! neither the clock nor the number of cores. Where the system refuses a thread, the strategy runs on the calling
//! one, and starts again each time that its allowance has doubled.

use std::thread::{self, Scope, ScopedJoinHandle};

use super::control::TICK;
use super::schedule::{FIRST_SLICE, LAST_CHANCE, ROUNDS_PER_DOUBLING, Schedule};
use super::turn::{Ended, Holder, STACK_BYTES, Turn};
use super::{Control, Error, Result};

type Run<'a, T> = Box<dyn Fn(&Control) -> Result<Option<T>> + Sync + 'a>;

/// One member of a portfolio.
pub(crate) struct Contender<'a, T> {
    schedule: Schedule,
    run: Run<'a, T>,
}

impl<'a, T> Contender<'a, T> {
    /// The function gives `None` if it has nothing to offer.
    pub fn new(schedule: Schedule, run: impl Fn(&Control) -> Result<Option<T>> + Sync + 'a) -> Self {
        Self { schedule, run: Box::new(run) }
    }
}

/// The first answer. If there is none, the error of a strategy that failed, complete ones first.
pub(crate) fn portfolio<T: Send>(contenders: &[Contender<T>], control: &Control) -> Result<T> {
    let mut unfinished = Vec::new();
    for (k, contender) in contenders.iter().enumerate() {
        let Schedule { name, trial, complete, .. } = contender.schedule;
        let run = || control.counted(name, || (contender.run)(control));
        // With no rival left, the last needs neither a budget nor a thread.
        if unfinished.is_empty() && k + 1 == contenders.len() && complete {
            return control.on_budget(u64::MAX, run)?.ok_or_else(inapplicable);
        }
        match if trial == 0 { None } else { control.within(trial, run)? } {
            Some(Some(answer)) => return Ok(answer),
            Some(None) => {}
            None => unfinished.push(contender),
        }
    }
    let controls: Vec<Control> = unfinished.iter().map(|_| control.for_turns(Turn::new())).collect();
    control.on_budget(u64::MAX, || {
        thread::scope(|scope| {
            let enter = |(contender, own)| Entrant { contender, own, offered: 0, charged: 0, thread: None };
            take_turns(unfinished.into_iter().zip(&controls).map(enter).collect(), scope, control)
        })
    })
}

fn take_turns<'s, T: Send>(
    mut entrants: Vec<Entrant<'s, T>>,
    scope: &'s Scope<'s, '_>,
    control: &Control,
) -> Result<T> {
    let (mut given, mut last, mut failure) = (FIRST_SLICE, u64::MAX, None);
    let outside = control.held();
    while !entrants.is_empty() && given < last {
        let slice = FIRST_SLICE.max(given / ROUNDS_PER_DOUBLING);
        given = given.saturating_add(slice);
        entrants.iter_mut().for_each(|entrant| entrant.offer(slice));
        while let Some(next) = entrants.iter().position(Entrant::is_ready) {
            let (loser, error) = match entrants[next].advance(scope, control) {
                Ok(Standing::Won(answer)) => return Ok(answer),
                Ok(Standing::Retired) => {
                    entrants.remove(next);
                    continue;
                }
                Ok(Standing::Waiting) => match largest_if_crowded(&entrants, outside, control)? {
                    Some(loser) => loser,
                    None => continue,
                },
                Err(error) if error.is_recoverable() && !control.is_over_budget() => (next, error),
                Err(error) => {
                    // The stop is told in terms of the strategy that was bound to finish.
                    if let Some(leader) = entrants.iter().find(|entrant| entrant.is_complete()) {
                        control.update(|progress| *progress = leader.own.progress());
                    }
                    return Err(error);
                }
            };
            let loser = entrants.remove(loser);
            if loser.is_complete() || failure.is_none() {
                failure = Some((error, loser.own.progress()));
            }
        }
        if !entrants.iter().any(Entrant::is_complete) {
            last = last.min(given.saturating_mul(LAST_CHANCE));
        }
    }
    let Some((error, stage)) = failure else { return Err(inapplicable()) };
    control.update(|progress| *progress = stage);
    Err(error)
}

/// Adds up the memory that the strategies hold, asleep or not. Over the limit, the one that holds most must go.
fn largest_if_crowded<T>(
    entrants: &[Entrant<T>],
    outside: f64,
    control: &Control,
) -> Result<Option<(usize, Error)>> {
    let held = |k: usize| entrants[k].own.held();
    let total = outside + (0..entrants.len()).map(held).sum::<f64>();
    match control.reserve(total, "the work under way") {
        Err(error @ Error::TooLarge(_)) => {
            Ok((0..entrants.len()).max_by(|&a, &b| held(a).total_cmp(&held(b))).map(|k| (k, error)))
        }
        other => other.map(|()| None),
    }
}

fn inapplicable() -> Error {
    Error::inconclusive("no strategy applies")
}

/// How a turn ends, unless the strategy fails.
enum Standing<T> {
    Won(T),
    /// It has nothing to offer.
    Retired,
    Waiting,
}

impl<T> From<Option<T>> for Standing<T> {
    fn from(answer: Option<T>) -> Self {
        answer.map_or(Self::Retired, Self::Won)
    }
}

/// A strategy that is taking turns.
struct Entrant<'s, T> {
    contender: &'s Contender<'s, T>,
    own: &'s Control,
    /// The work that the rounds have offered to it, its delay included.
    offered: u64,
    /// The part of its work that the enclosing computation has been charged for.
    charged: u64,
    thread: Option<ScopedJoinHandle<'s, Result<Option<T>>>>,
}

impl<'s, T> Entrant<'s, T> {
    fn turn(&self) -> &'s Turn {
        &self.own.turn
    }

    fn is_complete(&self) -> bool {
        self.contender.schedule.complete
    }

    fn offer(&mut self, slice: u64) {
        let Schedule { weight, bonus, delay, .. } = self.contender.schedule;
        self.offered = self.offered.saturating_add(slice.saturating_mul(weight * self.turn().priority()));
        self.turn().allow(self.offered.saturating_add(bonus).saturating_sub(delay));
    }

    fn is_ready(&self) -> bool {
        let (allowed, done) = (self.turn().allowance(), self.own.work());
        allowed > 0 && allowed >= if self.thread.is_some() { done } else { done.saturating_mul(2) }
    }

    /// Charges the enclosing computation for the work since the last turn.
    fn charge(&mut self, control: &Control) -> Result<()> {
        let done = self.own.work().min(self.turn().allowance());
        control.charge(done.saturating_sub(std::mem::replace(&mut self.charged, done)))
    }
}

impl<'s, T: Send> Entrant<'s, T> {
    /// Gives the strategy one turn.
    fn advance(&mut self, scope: &'s Scope<'s, '_>, control: &Control) -> Result<Standing<T>> {
        let (contender, own, turn) = (self.contender, self.own, self.turn());
        let run = move || own.counted(contender.schedule.name, || (contender.run)(own));
        turn.pass(Holder::Strategy);
        if self.thread.is_none() && control.may_start_threads() {
            let started = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _ended = Ended(turn);
                turn.begin();
                let outcome = run();
                // Work that was counted on worker threads is waited for here.
                turn.wait_for(own.work()).and(outcome)
            });
            self.thread = started.inspect_err(|_| control.start_no_more_threads()).ok();
        }
        if self.thread.is_none() {
            let outcome = own.on_budget(turn.allowance() - own.work(), run);
            control.update(|progress| *progress = own.progress());
            self.charge(control)?;
            return match outcome {
                Err(Error::OverBudget) => Ok(Standing::Waiting),
                other => other.map(Standing::from),
            };
        }
        let holder = loop {
            let holder = turn.watch(TICK);
            control.update(|progress| *progress = own.progress());
            control.check()?;
            if holder != Holder::Strategy {
                break holder;
            }
        };
        self.charge(control)?;
        match self.thread.take_if(|_| holder == Holder::Nobody).map(ScopedJoinHandle::join) {
            None => Ok(Standing::Waiting),
            Some(Ok(outcome)) => outcome.map(Standing::from),
            Some(Err(panic)) => std::panic::resume_unwind(panic),
        }
    }
}

impl<T> Drop for Entrant<'_, T> {
    /// Joins the thread, since a scope may end before its threads have left the process.
    fn drop(&mut self) {
        if let Some(thread) = self.thread.take() {
            self.turn().lose();
            drop(thread.join());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    use super::*;
    use crate::run::{Options, Priority};

    fn weighing(weight: u64) -> Schedule {
        Schedule { name: "walk", weight, trial: weight * FIRST_SLICE / 8, bonus: 0, delay: 0, complete: true }
    }

    /// Counts its steps, and answers with its number of steps at the end.
    fn walker(steps: u64, schedule: Schedule, taken: &AtomicU64) -> Contender<'_, u64> {
        Contender::new(schedule, move |control: &Control| {
            for _ in 0..steps {
                control.spend(FIRST_SLICE as usize)?;
                taken.fetch_add(1, Relaxed);
            }
            Ok(Some(steps))
        })
    }

    #[test]
    fn a_strategy_keeps_its_work_between_turns() {
        let (fast, slow) = (AtomicU64::new(0), AtomicU64::new(0));
        let contenders = [walker(u64::MAX, weighing(1), &slow), walker(1000, weighing(4), &fast)];
        assert_eq!(portfolio(&contenders, &Control::default()), Ok(1000));
        assert_eq!(fast.load(Relaxed), 1000);
        assert!((250..330).contains(&slow.load(Relaxed)));
    }

    #[test]
    fn a_bonus_and_a_priority_each_let_the_longer_walk_win() {
        let (rival, own) = (AtomicU64::new(0), AtomicU64::new(0));
        let winner =
            |contender| portfolio(&[walker(100, weighing(1), &rival), contender], &Control::default());
        assert_eq!(winner(walker(200, weighing(1), &own)), Ok(100));
        assert_eq!(winner(walker(200, Schedule { bonus: 150 * FIRST_SLICE, ..weighing(1) }, &own)), Ok(200));
        let urgent = |control: &Control| {
            control.with_priority(Priority(4), || (walker(200, weighing(1), &own).run)(control))
        };
        assert_eq!(winner(Contender::new(weighing(1), urgent)), Ok(200));
    }

    #[test]
    fn a_delayed_strategy_does_no_work_until_its_delay_is_over() {
        let (rival, own) = (AtomicU64::new(0), AtomicU64::new(0));
        let delayed = Schedule { trial: 0, delay: 200 * FIRST_SLICE, ..weighing(1) };
        let winner = |steps| {
            portfolio(&[walker(steps, weighing(1), &rival), walker(1, delayed, &own)], &Control::default())
        };
        assert_eq!((winner(100), own.load(Relaxed)), (Ok(100), 0));
        assert_eq!(winner(400), Ok(1));
    }

    #[test]
    fn an_endless_search_ends_after_the_complete_strategy_fails() {
        let (taken, failure) = (AtomicU64::new(0), Error::TooLarge("memory".into()));
        let failing = Contender::new(weighing(1), |_| Err(failure.clone()));
        let endless = walker(u64::MAX, Schedule { complete: false, ..weighing(1) }, &taken);
        assert_eq!(portfolio(&[endless, failing], &Control::default()), Err(failure.clone()));
    }

    #[test]
    fn a_broken_invariant_ends_the_portfolio_though_a_rival_would_win() {
        for work in [0, 3 * FIRST_SLICE as usize] {
            let taken = AtomicU64::new(0);
            let broken =
                Contender::new(weighing(1), |control| control.spend(work).and(Err(Error::bug("here"))));
            let outcome = portfolio(&[broken, walker(100, weighing(1), &taken)], &Control::default());
            assert_eq!(outcome, Err(Error::bug("here")));
        }
    }

    #[test]
    fn a_portfolio_inside_a_portfolio_takes_turns_too() {
        for threads in [true, false] {
            let (inner, outer, control) = (AtomicU64::new(0), AtomicU64::new(0), Control::default());
            if !threads {
                control.start_no_more_threads();
            }
            let endless = || walker(u64::MAX, weighing(1), &inner);
            let nested = |control: &Control| portfolio(&[endless(), endless()], control).map(Some);
            let contenders = [Contender::new(weighing(1), nested), walker(100, weighing(1), &outer)];
            assert_eq!(portfolio(&contenders, &control), Ok(100));
            assert!(inner.load(Relaxed) < if threads { 200 } else { 500 });
        }
    }

    #[test]
    fn the_strategy_that_holds_most_is_dropped_when_all_hold_too_much() {
        let holding = |megabytes: u64, steps: u64| {
            Contender::new(weighing(1), move |control: &Control| {
                control.reserve(megabytes as f64 * 1e6, "a table")?;
                (0..steps).try_for_each(|_| control.spend(FIRST_SLICE as usize))?;
                Ok(Some(megabytes))
            })
        };
        let winner = |limit: usize| {
            let control = Control::new(&Options::default().memory_limit(limit * 1_000_000), "");
            portfolio(&[holding(700, 10), holding(400, 100)], &control)
        };
        assert_eq!((winner(1200), winner(1000)), (Ok(700), Ok(400)));
    }
}
