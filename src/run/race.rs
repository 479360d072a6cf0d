//! Strategies that take turns on growing slices of work, each going on where it stopped, until one has an answer.
//!
//! A strategy is a plain function. It keeps its state on the stack of a thread of its own, which sleeps inside
//! [`Control::spend`] between turns. One runs at a time and turns are counted in work, so the winner depends on
//! neither the clock nor the number of cores. The idea is that of Luby, Sinclair and Zuckerman's portfolios (1993).

use std::thread::{self, Scope, ScopedJoinHandle};

use super::control::TICK;
use super::turn::{Holder, Turn};
use super::{Control, Error, Result};

/// The work for each unit of share in a first turn.
const FIRST_SLICE: u64 = 200_000;

/// A slice is this fraction of all the earlier ones, so a winner waits little and turns stay few.
const SLICES_PER_DOUBLING: u64 = 4;

/// Once every decisive strategy has failed, the others may bring the work to this multiple of what it was.
const LAST_CHANCE: u64 = 16;

/// That of a main thread, which the recursive algorithms were sized for.
const STACK_BYTES: usize = 8 << 20;

/// `None` if the strategy has nothing to offer.
type Run<'a, T> = Box<dyn Fn(&Control) -> Result<Option<T>> + Sync + 'a>;

/// The work that a strategy is given.
#[derive(Clone, Copy)]
pub(crate) struct Ration {
    /// A try on the calling thread, which is lost if it does not end. Small problems so start no thread.
    pub trial: u64,
    /// More work in its first turn, for a strategy that mostly ends soon if at all.
    pub lead: u64,
    /// Its part of each round, beside the others'.
    pub share: u64,
}

impl Ration {
    /// A trial that is an eighth of a first turn, and no lead.
    pub const fn of(share: u64) -> Self {
        Self { trial: share * FIRST_SLICE / 8, lead: 0, share }
    }

    pub const fn trial(self, trial: u64) -> Self {
        Self { trial, ..self }
    }

    pub const fn lead(self, lead: u64) -> Self {
        Self { lead, ..self }
    }
}

pub(crate) struct Runner<'a, T> {
    pub ration: Ration,
    /// Whether it ends with an answer wherever it applies, given the time and the memory.
    pub decisive: bool,
    pub run: Run<'a, T>,
}

impl<'a, T> Runner<'a, T> {
    pub fn decisive(ration: Ration, run: impl Fn(&Control) -> Result<Option<T>> + Sync + 'a) -> Self {
        Self { ration, decisive: true, run: Box::new(run) }
    }
}

/// The first answer. If there is none, the error of a strategy that failed, decisive ones first.
pub(crate) fn race<T: Send>(runners: &[Runner<T>], control: &Control) -> Result<T> {
    let mut unfinished = Vec::new();
    for (k, runner) in runners.iter().enumerate() {
        // With no rival left, the last needs neither a budget nor a thread.
        if unfinished.is_empty() && k + 1 == runners.len() && runner.decisive {
            return (runner.run)(control)?.ok_or_else(inapplicable);
        }
        let outcome = match runner.ration.trial {
            0 => None,
            trial => control.within(trial, || (runner.run)(control))?,
        };
        match outcome {
            Some(Some(answer)) => return Ok(answer),
            Some(None) => {}
            None => unfinished.push(runner),
        }
    }
    let unfinished: Vec<_> =
        unfinished.into_iter().map(|runner| (runner, control.for_turns(Turn::new()))).collect();
    control.explain(|| format!("nothing is settled at once; ways that now take turns: {}", unfinished.len()));
    thread::scope(|scope| {
        let enter = |(runner, own)| Entrant { runner, own, charged: 0, thread: None };
        take_turns(unfinished.iter().map(|(runner, own)| enter((*runner, own))).collect(), scope, control)
    })
}

fn take_turns<'s, T: Send>(
    mut field: Vec<Entrant<'s, T>>,
    scope: &'s Scope<'s, '_>,
    control: &Control,
) -> Result<T> {
    let (mut given, mut last, mut failure) = (FIRST_SLICE, u64::MAX, None);
    while !field.is_empty() && given < last {
        let slice = FIRST_SLICE.max(given / SLICES_PER_DOUBLING);
        given = given.saturating_add(slice);
        let mut next = 0;
        while let Some(entrant) = field.get_mut(next) {
            let outcome = entrant.advance(slice, scope, control);
            let decisive = entrant.runner.decisive;
            match outcome {
                Ok(None) => next += 1,
                Ok(Some(Some(answer))) => return Ok(answer),
                Ok(Some(None)) => drop(field.remove(next)),
                Err(error) if error.is_recoverable() && !control.is_over_budget() => {
                    if decisive || failure.is_none() {
                        failure = Some((error, entrant.own.progress()));
                    }
                    field.remove(next);
                }
                Err(error) => {
                    // The stop is told in terms of the strategy that was bound to finish.
                    if let Some(leader) = field.iter().find(|entrant| entrant.runner.decisive) {
                        control.update(|progress| *progress = leader.own.progress());
                    }
                    return Err(error);
                }
            }
        }
        if !field.iter().any(|entrant| entrant.runner.decisive) {
            last = last.min(given.saturating_mul(LAST_CHANCE));
        }
    }
    let Some((error, stage)) = failure else { return Err(inapplicable()) };
    control.update(|progress| *progress = stage);
    Err(error)
}

fn inapplicable() -> Error {
    Error::inconclusive("no strategy applies")
}

struct Entrant<'s, T> {
    runner: &'s Runner<'s, T>,
    own: &'s Control,
    /// The work that the enclosing race knows of.
    charged: u64,
    thread: Option<ScopedJoinHandle<'s, Result<Option<T>>>>,
}

impl<'s, T: Send> Entrant<'s, T> {
    /// Gives the strategy one turn. `None` if it has not ended.
    fn advance(
        &mut self,
        slice: u64,
        scope: &'s Scope<'s, '_>,
        control: &Control,
    ) -> Result<Option<Option<T>>> {
        let (runner, own) = (self.runner, self.own);
        let Some(turn) = &own.turn else { return Ok(Some(None)) };
        let lead = if self.thread.is_none() { runner.ration.lead } else { 0 };
        let slice = slice.saturating_mul(runner.ration.share * turn.haste()).saturating_add(lead);
        let allowed = turn.allow(slice);
        if allowed < own.work() {
            return Ok(None);
        }
        turn.pass(Holder::Strategy);
        if self.thread.is_none() {
            let started = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _ended = Ended(turn);
                turn.begin();
                let outcome = (runner.run)(own);
                // Work that was counted on worker threads is waited for here.
                turn.wait_for(own.work()).and(outcome)
            });
            let refused = |cause| Error::TooLarge(format!("a thread could not be started: {cause}"));
            self.thread = Some(started.map_err(refused)?);
        }
        loop {
            let holder = turn.watch(TICK);
            control.update(|progress| *progress = own.progress());
            control.check()?;
            if holder != Holder::Strategy {
                // An enclosing race is charged for what the turn took.
                let done = own.work().min(allowed);
                let taken = done.saturating_sub(std::mem::replace(&mut self.charged, done));
                control.spend(usize::try_from(taken).unwrap_or(usize::MAX))?;
            }
            match holder {
                Holder::Strategy => {}
                Holder::Scheduler => return Ok(None),
                Holder::Nobody => {
                    let joined = self.thread.take().map(ScopedJoinHandle::join).transpose();
                    return joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)).transpose();
                }
            }
        }
    }
}

impl<T> Drop for Entrant<'_, T> {
    /// Joins the thread, since a scope may end before its threads have left the process.
    fn drop(&mut self) {
        if let Some((turn, thread)) = self.own.turn.as_ref().zip(self.thread.take()) {
            turn.lose();
            drop(thread.join());
        }
    }
}

/// Gives the baton back, also when the strategy panics.
struct Ended<'a>(&'a Turn);

impl Drop for Ended<'_> {
    fn drop(&mut self) {
        self.0.pass(Holder::Nobody);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    use super::*;

    /// Counts its steps, and answers with its number of steps at the end.
    fn walker(steps: u64, share: u64, taken: &AtomicU64) -> Runner<'_, u64> {
        let run = move |control: &Control| {
            for _ in 0..steps {
                control.spend(FIRST_SLICE as usize)?;
                taken.fetch_add(1, Relaxed);
            }
            Ok(Some(steps))
        };
        Runner::decisive(Ration::of(share), run)
    }

    #[test]
    fn a_strategy_keeps_its_work_between_turns() {
        let (fast, slow) = (AtomicU64::new(0), AtomicU64::new(0));
        let runners = [walker(u64::MAX, 1, &slow), walker(1000, 4, &fast)];
        assert_eq!(race(&runners, &Control::default()), Ok(1000));
        assert_eq!(fast.load(Relaxed), 1000);
        assert!((250..330).contains(&slow.load(Relaxed)));
    }

    #[test]
    fn a_lead_and_haste_each_let_the_longer_walk_win() {
        let (rival, own) = (AtomicU64::new(0), AtomicU64::new(0));
        let winner = |runner| race(&[walker(100, 1, &rival), runner], &Control::default());
        assert_eq!(winner(walker(200, 1, &own)), Ok(100));
        let ration = Ration::of(1).lead(150 * FIRST_SLICE);
        assert_eq!(winner(Runner { ration, ..walker(200, 1, &own) }), Ok(200));
        let hasty = |control: &Control| control.hastened(4, || (walker(200, 1, &own).run)(control));
        assert_eq!(winner(Runner::decisive(Ration::of(1), hasty)), Ok(200));
    }

    #[test]
    fn an_endless_search_ends_after_the_decisive_strategy_fails() {
        let (taken, failure) = (AtomicU64::new(0), Error::TooLarge("memory".into()));
        let failing = Runner::decisive(Ration::of(1), |_| Err(failure.clone()));
        let endless = Runner { decisive: false, ..walker(u64::MAX, 1, &taken) };
        assert_eq!(race(&[endless, failing], &Control::default()), Err(failure.clone()));
    }

    #[test]
    fn a_race_inside_a_race_takes_turns_too() {
        let (inner, outer) = (AtomicU64::new(0), AtomicU64::new(0));
        let nested = |control: &Control| race(&[walker(u64::MAX, 1, &inner)], control).map(Some);
        let runners = [Runner::decisive(Ration::of(1), nested), walker(100, 1, &outer)];
        assert_eq!(race(&runners, &Control::default()), Ok(100));
        assert!(inner.load(Relaxed) < 200);
    }
}
