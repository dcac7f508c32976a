//! Sampling in shuffled rounds, so that a slow spell of the machine hits all contenders alike.

use anyhow::Result;

/// The samples of each job. Each round takes one from every job, in a new order.
pub fn interleave<J, S>(
    jobs: &mut [J],
    rounds: usize,
    mut sample: impl FnMut(&mut J) -> Result<S>,
) -> Result<Vec<Vec<S>>> {
    let mut samples: Vec<Vec<S>> = jobs.iter().map(|_| Vec::new()).collect();
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    for _ in 0..rounds {
        fastrand::shuffle(&mut order);
        for &index in &order {
            samples[index].push(sample(&mut jobs[index])?);
        }
    }
    Ok(samples)
}

/// The median of one or more values.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
