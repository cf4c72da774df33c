//! Limits on work and memory. They count steps and bytes, never seconds, so that a verdict does
//! not depend on the machine or its load.

pub(crate) mod cost;
pub(crate) mod share;

/// What one stage of the work on one answer may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Budget {
    /// Steps, each a few nanoseconds of work.
    pub steps: u64,
    /// Mebibytes for the whole answer.
    pub memory: u64,
}

impl Budget {
    /// For each answer in a class, of which many are in hand at once.
    pub(crate) const ANSWER: Self = Self { steps: 400_000_000, memory: 256 };
    /// For a command that works on one or two files.
    pub(crate) const COMMAND: Self = Self { steps: 2_000_000_000, memory: 1024 };
    /// Less than any other.
    pub(crate) const NONE: Self = Self { steps: 0, memory: 0 };
    /// Keeps every table within 32-bit indices.
    pub(crate) const MOST_MEMORY: u64 = 32 * 1024;

    /// The memory is divided among the model, its compiled language, and the stage that is running.
    const ALIVE_AT_ONCE: u64 = 3;

    /// A meter for one stage.
    pub(crate) fn meter(self) -> Meter {
        Meter {
            steps: self.steps,
            bytes: (self.memory.min(Self::MOST_MEMORY) << 20) / Self::ALIVE_AT_ONCE,
        }
    }

    /// The same memory with a fraction of the steps, for an attempt that has a fallback.
    pub(crate) fn part(self, divisor: u64) -> Self {
        Self { steps: self.steps / divisor, ..self }
    }

    /// Whether it is less than what an answer gets by default.
    pub(crate) fn is_reduced(self) -> bool {
        self.steps < Self::ANSWER.steps || self.memory < Self::ANSWER.memory
    }

    /// The same memory with at most `steps` steps.
    pub(crate) fn at_most(self, steps: u64) -> Self {
        Self { steps: self.steps.min(steps), ..self }
    }
}

/// The limit that was reached. It says nothing about the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exhausted {
    Steps,
    Memory,
    /// A word or a result too long to write out, whatever the budget.
    Size,
}

/// The result of work that may run out of budget.
pub(crate) type Metered<T> = Result<T, Exhausted>;

/// What is left of a budget.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    steps: u64,
    bytes: u64,
}

impl Meter {
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Metered<()> {
        self.steps = self.steps.checked_sub(steps as u64).ok_or(Exhausted::Steps)?;
        Ok(())
    }

    /// Call before memory grows by `bytes`.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) -> Metered<()> {
        self.bytes = self.bytes.checked_sub(bytes as u64).ok_or(Exhausted::Memory)?;
        Ok(())
    }

    /// Charges for building something of `bytes` bytes: the memory, and the work of filling it.
    #[inline]
    pub(crate) fn build(&mut self, bytes: usize) -> Metered<()> {
        self.hold(bytes)?;
        self.spend(bytes / cost::BYTES_FILLED_PER_STEP)
    }

    /// Runs `work` with at most `steps` of what is left. What it spends is gone, and what it holds is
    /// given back.
    pub(crate) fn lend<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = steps.min(self.steps);
        let mut meter = Self { steps: lent, bytes: self.bytes };
        let outcome = work(&mut meter);
        self.steps -= lent - meter.steps;
        outcome
    }

    /// How many values of a type could still be held.
    pub(crate) fn room_for<T>(&self) -> usize {
        self.bytes as usize / size_of::<T>().max(1)
    }

    /// Gives back what `hold` took.
    pub(crate) fn release(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
    }
}
