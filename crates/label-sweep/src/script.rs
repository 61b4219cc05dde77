//! The batch script of a job array.

use crate::cell::CHECKPOINT;
use crate::log::{BEGIN, END, INTERRUPTED, TERMINATED};
use crate::{Cell, Error, Sweep};
use std::path::Path;

impl Sweep {
    /// Each of `tasks` is a cell with its index in the array.
    pub(crate) fn script(&self, tasks: &[(usize, &Cell)]) -> Result<String, Error> {
        let mut cases = String::new();
        for (index, cell) in tasks {
            let folder = shell_words([text_of(&cell.folder)?])?;
            let flags = shell_words(cell.flags.iter().map(String::as_str))?;
            cases += &format!("  {index}) folder={folder}; set -- {flags} ;;\n");
        }
        let program = shell_words([text_of(&self.program)?])?;
        let threads =
            if self.grid.has_flag("--threads") { "" } else { r#" --threads="$SLURM_CPUS_ON_NODE""# };
        Ok(format!(
            r#"#!/bin/sh
case "$SLURM_ARRAY_TASK_ID" in
{cases}esac
[ -e "$folder/{CHECKPOINT}" ] && set -- "$@" --resume

echo "{BEGIN}"
{program} train "$@" --out="$folder"{threads} &
train=$!
out_of_time=
trap 'signalled=1 out_of_time=1; kill $train 2>/dev/null' USR1
trap 'signalled=1 out_of_time=; kill $train 2>/dev/null' TERM
# A signal ends `wait` early, while train is still saving.
signalled=1
while [ "$signalled" ]; do
  signalled=
  wait $train
  code=$?
done
if [ "$out_of_time" ] && [ $code = {TERMINATED} ]; then
  echo "error: the time limit was near before training had begun; ask for more time"
  code=1
fi
echo "{END} $code"

# Slurm does not requeue at a time limit. `Incomplete` spares a job that was cancelled meanwhile.
if [ "$out_of_time" ] && [ $code = {INTERRUPTED} ]; then
  unset SLURM_CLUSTERS
  scontrol requeue Incomplete "${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID"
fi
exit $code
"#
        ))
    }
}

pub(crate) fn text_of(path: &Path) -> Result<&str, Error> {
    path.to_str().ok_or_else(|| Error::Text { text: path.display().to_string(), cause: "it is not UTF-8" })
}

pub(crate) fn shell_words<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<String, Error> {
    let quote = |word: &'a str| {
        shlex::try_quote(word)
            .map_err(|_| Error::Text { text: word.into(), cause: "it has a null character" })
    };
    Ok(words.into_iter().map(quote).collect::<Result<Vec<_>, _>>()?.join(" "))
}
