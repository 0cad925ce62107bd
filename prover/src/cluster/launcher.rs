//! The shard that Slurm or MPI has given this process, as its environment tells.

use super::shard::Shard;

/// The variables for a rank and the number of ranks. Under Slurm, an MPI process also inherits the
/// task variables of whatever started it, so MPI's come first.
const RANKS: [(&str, &str); 3] = [
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMI_RANK", "PMI_SIZE"),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
];

/// A batch script has these too, as task 0, though it runs once. They do not count inside an array.
const TASKS: (&str, &str) = ("SLURM_PROCID", "SLURM_NTASKS");

/// From here on, ids are those of the steps that srun did not start, such as the batch script.
const RESERVED_STEPS: u64 = 0xffff_fff0;

/// An index, and how many there are.
type Seat = (u64, u64);

/// In an array whose tasks each start several ranks, every rank of every task is a shard.
pub fn shard(variable: impl Fn(&str) -> Option<String>) -> Result<Shard, String> {
    let environment = Environment(&variable);
    let task = environment.array_task()?;
    let mut ranks = RANKS.into_iter().filter_map(|pair| environment.rank(pair).transpose());
    let rank = match ranks.next().transpose()? {
        None if task.is_none() => environment.slurm_task()?,
        rank => rank,
    };
    if task.or(rank).is_none() {
        return Err("this is no task of a Slurm array, srun or mpirun, as none of \
            SLURM_ARRAY_TASK_ID, SLURM_PROCID, OMPI_COMM_WORLD_RANK and PMI_RANK is set \
            together with its count; write I/N"
            .into());
    }
    let ((task, tasks), (rank, ranks)) = (task.unwrap_or((0, 1)), rank.unwrap_or((0, 1)));
    Shard::new(task * ranks + rank, tasks * ranks).map(|shard| Shard { is_auto: true, ..shard })
}

/// The rank that the launcher has given this process, and how many it has started.
pub fn seat() -> Option<Seat> {
    let environment = Environment(&|name| std::env::var(name).ok());
    RANKS.into_iter().find_map(|pair| environment.rank(pair).ok()?)
}

/// Whether srun has started this process with no interface by which MPI could join it to others.
#[cfg(feature = "mpi")]
pub fn is_srun_without_pmi() -> bool {
    let has = |start: &str| {
        std::env::vars_os().any(|(name, _)| name.as_encoded_bytes().starts_with(start.as_bytes()))
    };
    has("SLURM_STEP_NUM_TASKS") && !["PMIX_RANK", "PMI_", "OMPI_COMM_WORLD_"].into_iter().any(has)
}

struct Environment<'a>(&'a dyn Fn(&str) -> Option<String>);

impl Environment<'_> {
    fn number(&self, name: &str) -> Result<Option<u64>, String> {
        let parse = |text: String| {
            text.parse::<u32>().map(u64::from).map_err(|_| format!("{name} is {text:?}, no count"))
        };
        self.0(name).filter(|text| !text.is_empty()).map(parse).transpose()
    }

    fn rank(&self, (rank_name, size_name): (&str, &str)) -> Result<Option<Seat>, String> {
        match self.number(rank_name)?.zip(self.number(size_name)?) {
            Some((rank, size)) if rank >= size => {
                Err(format!("{rank_name} is {rank}, but {size_name} is only {size}"))
            }
            seat => Ok(seat),
        }
    }

    /// The place of this task in its Slurm job, unless the other tasks were never started.
    fn slurm_task(&self) -> Result<Option<Seat>, String> {
        let is_step = |name| matches!(self.number(name), Ok(Some(..RESERVED_STEPS)));
        match self.rank(TASKS)? {
            Some((0, count @ 2..)) if !is_step("SLURM_STEP_ID") && !is_step("SLURM_STEPID") => {
                Err(format!(
                    "this is a batch script, which runs once, so only shard 0 of {count} would be \
                    done; put srun before primeseal, or submit an array"
                ))
            }
            seat => Ok(seat),
        }
    }

    /// The place of this task among those of its array, which may start anywhere and have a step.
    fn array_task(&self) -> Result<Option<Seat>, String> {
        let number = |name: &str| self.number(&format!("SLURM_ARRAY_TASK_{name}"));
        let Some(id) = number("ID")? else { return Ok(None) };
        let (first, last) = (number("MIN")?.unwrap_or(0), number("MAX")?);
        let step = number("STEP")?.unwrap_or(1).max(1);
        let spanned = last.map(|last| last.saturating_sub(first) / step + 1);
        let count = (number("COUNT")?.or(spanned))
            .ok_or("SLURM_ARRAY_TASK_ID is set, but SLURM_ARRAY_TASK_COUNT is not; write I/N")?;
        let is_even = spanned.is_none_or(|spanned| spanned == count);
        let offset = id.checked_sub(first).filter(|offset| is_even && offset % step == 0);
        let index = offset.map(|offset| offset / step).filter(|&index| index < count);
        let uneven = || {
            format!(
                "task {id} has no place in an array of {count} evenly spaced ids from {first}; \
                for a list of tasks, write $SLURM_ARRAY_TASK_ID/N"
            )
        };
        Ok(Some((index.ok_or_else(uneven)?, count)))
    }
}
