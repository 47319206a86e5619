//! `crewplan export`

use std::path::PathBuf;

use anyhow::{Result, bail};
use crewplan::ModelFormat;

use super::args::{ModelArg, Problem};
use super::output::{Output, ending};
use super::{Exit, terminal};

/// No MPS file says "maximise" in a way that every solver reads.
const MPS_ADVICE: &str = "\
note: CBC and GLPK do not read from an MPS file that it maximises. Give them an .lp file, or run:
  cbc FILE max solve
  sed '/^OBJSENSE/,/MAX/d' FILE | glpsol --max --freemps /dev/stdin";

/// Write the integer program for another solver
#[derive(clap::Args)]
#[command(after_help = "Examples:
  crewplan export inputs/small.txt -o small.lp
  crewplan export inputs/small.txt --model worker -o small.mps")]
pub struct Args {
    #[command(flatten)]
    problem: Problem,
    /// Which formulation
    #[arg(long, default_value = "pooled")]
    model: ModelArg,
    /// The file to write, ending in .lp or .mps
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Exit> {
    let format = match ending(&args.output).as_str() {
        "lp" => ModelFormat::Lp,
        "mps" => ModelFormat::Mps,
        _ => bail!("{}: the file's name must end in .lp or .mps", args.output.display()),
    };
    let output = Output::prepare(Some(&args.output), &[&args.problem.input])?;
    output.write(&crewplan::export(&args.problem.read()?, args.problem.rules(), args.model.into(), format)?)?;
    if format == ModelFormat::Mps {
        terminal::say(MPS_ADVICE);
    }
    Ok(Exit::Done)
}
