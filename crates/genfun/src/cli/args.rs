//! The command line.

use crate::words::{Assignments, assignments, bytes, constant_digits, digits, natural, rank};
use crate::words::{svg_path, text, threads};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use genfun::{Limits, Task};
use std::path::PathBuf;

/// The heading of the flags that every verb takes.
const GLOBAL: &str = "Global options";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Latex,
    Csv,
}

/// Exact generating functions: coefficients, closed forms, formulas, asymptotics and verdicts.
#[derive(Parser)]
#[command(
    name = "genfun",
    version,
    after_help = "\
Examples:
  genfun series '1/(1-z-z^2)' -n 10
  genfun quickselect --cost count --rank 3
  genfun check 'sin(2z) = 2 sin(z) cos(z)'
  genfun examples appendix-c | genfun check -

Exit status: 0 for success, 1 if a claim is refuted, 2 for bad, unsupported or oversized input."
)]
pub struct Cli {
    #[command(subcommand)]
    pub verb: Verb,
    /// How results are written; csv is for tables
    #[arg(
        long,
        global = true,
        value_enum,
        default_value = "text",
        help_heading = GLOBAL
    )]
    pub format: Format,
    /// Puts constants in for parameters, as in a=1/2,M=9
    #[arg(
        long,
        global = true,
        value_name = "VALUES",
        value_parser = assignments,
        help_heading = GLOBAL
    )]
    pub at: Vec<Assignments>,
    /// The memory that a computation may be expected to take [default: 4G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes, help_heading = GLOBAL)]
    max_memory: Option<u64>,
    /// The highest power of a series that is listed [default: 10^7]
    #[arg(long, global = true, value_name = "N", value_parser = natural, help_heading = GLOBAL)]
    max_order: Option<u64>,
    /// The most terms of sums and recurrences that are evaluated [default: 5e7]
    #[arg(long, global = true, value_name = "N", value_parser = natural, help_heading = GLOBAL)]
    max_steps: Option<u64>,
    /// The work of a search for an exact form, in units of some seconds [default: 1]
    #[arg(long, global = true, value_name = "N", value_parser = natural, help_heading = GLOBAL)]
    max_work: Option<u64>,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = threads(), help_heading = GLOBAL)]
    threads: Option<u16>,
}

impl Cli {
    pub fn limits(&self) -> Limits {
        let limits = Limits::default().measured().threads(self.threads.map_or(0, usize::from));
        let limits = self.max_memory.map_or(limits, |bytes| limits.memory(bytes));
        let limits = self.max_order.map_or(limits, |order| limits.order(order));
        let limits = self.max_work.map_or(limits, |factor| limits.work(factor));
        self.max_steps.map_or(limits, |steps| limits.steps(steps))
    }
}

#[derive(Subcommand)]
pub enum Verb {
    /// Lists exact coefficients, one `n value` a line
    #[command(after_help = "Examples:
  genfun series 'artanh(z)/(2(1-z))' -n 10
  genfun series 'T = 1 + z T^2' -n 20
  genfun series 'exp(exp(z) - 1)' --egf")]
    Series(SeriesArgs),
    /// Gives one coefficient
    #[command(after_help = "Examples:
  genfun coeff '1/(1-z-z^2)' 1000
  genfun coeff 'quickselect(count, 1)' 10^12 --digits 30")]
    Coeff(CoeffArgs),
    /// Gives a constant, exactly or as a correctly rounded decimal
    #[command(after_help = "Examples:
  genfun value 'Li(2, 1/2)'
  genfun value 'RootOf(x^3 - x - 1, x, 1.3)' --digits 50")]
    Value(ValueArgs),
    /// Gives the closed form, and solves differential equations
    #[command(after_help = "Examples:
  genfun solve 'quickselect(count, 5)'
  genfun solve \"y'' + y = 0\"
  genfun solve \"x y' = y + x^2; y(1) = 2\"
  genfun solve \"C' = 2C/(1-z) + 2z/(1-z)^3; C(0) = 0\"")]
    Solve(Input),
    /// Gives the n-th coefficient exactly, as a formula in n
    #[command(after_help = "Examples:
  genfun formula 'quicksort(classical)'
  genfun formula 'a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1'")]
    Formula(Input),
    /// Expands the n-th coefficient, or an expression in n, for large n
    #[command(after_help = "Examples:
  genfun asymptotics 'quickselect(count, 5)' --to '1/n^2'
  genfun asymptotics 'binomial(2n, n)' --digits 10")]
    Asymptotics(AsymptoticsArgs),
    /// Derives a linear differential equation and a recurrence
    #[command(after_help = "Example:\n  genfun recurrence 'exp(z)/sqrt(1-z)'")]
    Recurrence(Input),
    /// Guesses a generating function from a list of terms, a b-file or a table
    #[command(after_help = "Examples:
  genfun guess 1 1 2 5 14 42 132 429 1430 4862
  genfun guess -f b000166.txt
  genfun guess -f counts.csv --column trees")]
    Guess(GuessArgs),
    /// Gives a verdict on each claim: proved, agrees or refuted
    #[command(after_help = "Examples:
  genfun check claims.gf
  genfun examples appendix-c | genfun check -
  genfun check 'sum(H(k), k, 1, n) = (n+1) H(n) - n'")]
    Check(CheckArgs),
    /// Analyses quickselect: equation, coefficients, closed form, formula and asymptotics
    #[command(after_help = "Examples:
  genfun quickselect --cost count --rank 3
  genfun quickselect --cost '2z^2/(1-z)^2' --rank random")]
    Quickselect {
        #[command(flatten)]
        report: ReportArgs,
        /// The rank to select: a number from 1 on, `all` or `random`
        #[arg(long, value_parser = rank)]
        rank: Task,
    },
    /// Analyses quicksort in the same way
    #[command(after_help = "Examples:
  genfun quicksort --cost yaroslavskiy
  genfun quicksort -f cost.gf")]
    Quicksort(ReportArgs),
    /// Lists the cost of quickselect for all sizes n and ranks j
    #[command(after_help = "Examples:
  genfun table --cost count -n 20 --format csv
  genfun table --cost classical -n 2000 --digits 10")]
    Table(TableArgs),
    /// Runs the real algorithm and counts its key comparisons
    #[command(after_help = "Examples:
  genfun simulate --cost count --rank 3 -n 7 --exhaustive
  genfun simulate --cost yaroslavskiy --sort -n 10000 --samples 500")]
    Simulate(SimulateArgs),
    /// Draws coefficients, or rank profiles, as SVG
    #[command(after_help = "Examples:
  genfun plot 'quickselect(count, 1)' -n 200 --divide-by n -o cost.svg
  genfun plot --profile count classical -n 500 -o profile.svg")]
    Plot(PlotArgs),
    /// Lists the files of claims that come with genfun, or prints one
    #[command(after_help = "Examples:
  genfun examples
  genfun examples appendix-c | genfun check -")]
    Examples {
        /// The example to print [default: all are listed]
        name: Option<String>,
    },
    /// Writes a shell's completion script
    #[command(after_help = "Example:\n  source <(genfun completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Verb {
    pub fn gives_table(&self) -> bool {
        matches!(
            self,
            Verb::Series(_)
                | Verb::Coeff(_)
                | Verb::Value(_)
                | Verb::Table(_)
                | Verb::Check(_)
                | Verb::Simulate(_)
                | Verb::Plot(_)
                | Verb::Examples { name: None }
        )
    }
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Input {
    /// The input as text, or - for standard input
    #[arg(value_parser = text)]
    pub input: Option<String>,
    /// Reads the input from a file
    #[arg(short, long)]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Numbers {
    /// Multiplies the n-th coefficient by n!
    #[arg(long)]
    pub egf: bool,
    /// Rounds correctly to this many significant digits
    #[arg(long, value_name = "D", value_parser = digits)]
    pub digits: Option<usize>,
}

#[derive(Args)]
pub struct SeriesArgs {
    #[command(flatten)]
    pub input: Input,
    /// The highest power
    #[arg(short = 'n', long, value_name = "N", default_value = "10", value_parser = natural)]
    pub order: u64,
    #[command(flatten)]
    pub numbers: Numbers,
}

#[derive(Args)]
#[command(override_usage = "genfun coeff [OPTIONS] <INPUT|--file <FILE>> <N>")]
pub struct CoeffArgs {
    /// The input as text, or - for standard input; then the power, such as 1000, 10^12 or 3/2
    #[arg(value_name = "INPUT> <N", num_args = 1..=2, required = true, value_parser = text)]
    pub words: Vec<String>,
    /// Reads the input from a file
    #[arg(short, long)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub numbers: Numbers,
}

#[derive(Args)]
pub struct ValueArgs {
    #[command(flatten)]
    pub input: Input,
    /// Rounds correctly to this many significant digits
    #[arg(long, value_name = "D", value_parser = digits)]
    pub digits: Option<usize>,
}

#[derive(Args)]
pub struct Expand {
    /// Keeps every term that is not O(RATE); for terms such as 4^n/n^k, RATE may leave out the 4^n
    /// [default: through the constant term, or four orders]
    #[arg(long, value_name = "RATE", value_parser = text)]
    pub to: Option<String>,
}

#[derive(Args)]
pub struct AsymptoticsArgs {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub expand: Expand,
    /// Shows the constants as decimals with this many significant digits
    #[arg(long, value_name = "D", value_parser = constant_digits())]
    pub digits: Option<u16>,
}

#[derive(Args)]
pub struct GuessArgs {
    /// The terms, in one word or in several; or - for standard input
    #[arg(required_unless_present = "file", conflicts_with = "file", value_parser = text)]
    pub terms: Vec<String>,
    /// Reads the terms from a file
    #[arg(short, long)]
    pub file: Option<PathBuf>,
    /// The column of a table that has the terms: its name, or its number from 1 on
    #[arg(long, value_name = "NAME|NUMBER", value_parser = text)]
    pub column: Option<String>,
    /// Looks for an exponential generating function only
    #[arg(long)]
    pub egf: bool,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Files of claims, - for standard input, or claims as text
    #[arg(value_name = "FILE", required_unless_present = "file", value_parser = text)]
    pub inputs: Vec<String>,
    /// Reads claims from a file
    #[arg(short, long)]
    pub file: Vec<PathBuf>,
    /// How far claims without a proof are compared [default: 1000, or less if that is slow]
    #[arg(short = 'n', long, value_name = "N", value_parser = natural)]
    pub order: Option<u64>,
}

#[derive(Args)]
#[group(id = "cost_source", required = true, multiple = false)]
pub struct Cost {
    /// A strategy (count, clairvoyant, smaller_first, larger_first, yaroslavskiy, classical), or
    /// the cost of one dual-pivot partitioning step, as P(z) or as an expression in n
    #[arg(long, value_parser = text)]
    pub cost: Option<String>,
    /// The same as --cost, or - for standard input
    #[arg(value_parser = text)]
    pub input: Option<String>,
    /// Reads the cost from a file
    #[arg(short, long)]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct ReportArgs {
    #[command(flatten)]
    pub cost: Cost,
    /// The last coefficient that is listed [default: eight are listed]
    #[arg(short = 'n', long, value_name = "N", value_parser = natural)]
    pub order: Option<u64>,
    #[command(flatten)]
    pub expand: Expand,
}

#[derive(Args)]
pub struct TableArgs {
    #[command(flatten)]
    pub cost: Cost,
    /// The largest size
    #[arg(short = 'n', long, value_name = "N", default_value = "10", value_parser = natural)]
    pub size: u64,
    /// Rounds correctly to this many significant digits
    #[arg(long, value_name = "D", value_parser = constant_digits())]
    pub digits: Option<u16>,
}

#[derive(Args)]
#[command(mut_arg("cost", |cost| cost.value_name("STRATEGY").help(
    "A strategy: count, clairvoyant, smaller_first, larger_first, yaroslavskiy or classical"
)))]
pub struct SimulateArgs {
    #[command(flatten)]
    pub cost: Cost,
    /// Runs quickselect for this rank: a number from 1 on, `all` or `random`
    #[arg(long, value_parser = rank)]
    pub rank: Option<Task>,
    /// Runs quicksort, which is the default without --rank
    #[arg(long, alias = "quicksort", conflicts_with = "rank")]
    pub sort: bool,
    /// The number of keys
    #[arg(short = 'n', long, value_name = "N", value_parser = natural)]
    pub size: u64,
    /// Goes through all permutations, which is the default for up to 8 keys
    #[arg(long, conflicts_with = "samples")]
    pub exhaustive: bool,
    /// The number of random permutations [default: 1000]
    #[arg(long, value_name = "COUNT", value_parser = natural)]
    pub samples: Option<u64>,
    /// The seed of the random permutations
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
}

#[derive(Args)]
pub struct PlotArgs {
    /// One input for each curve, or - for standard input; with --profile, one cost for each
    #[arg(
        value_name = "INPUT",
        required_unless_present_any = ["file", "cost"],
        value_parser = text
    )]
    pub inputs: Vec<String>,
    /// Reads an input from a file
    #[arg(short, long)]
    pub file: Vec<PathBuf>,
    /// The last n; with --profile, the size
    #[arg(short = 'n', long, value_name = "N", default_value = "100", value_parser = natural)]
    pub order: u64,
    /// The first n
    #[arg(
        long,
        value_name = "N",
        default_value = "0",
        value_parser = natural,
        conflicts_with = "profile"
    )]
    pub from: u64,
    /// The SVG file [default: standard output]
    #[arg(
        short,
        long,
        value_name = "FILE",
        value_parser = PathBufValueParser::new().try_map(svg_path)
    )]
    pub output: Option<PathBuf>,
    /// Divides each coefficient by an expression in n
    #[arg(
        long,
        value_name = "EXPR",
        alias = "divide",
        value_parser = text,
        conflicts_with = "profile"
    )]
    pub divide_by: Option<String>,
    /// Makes the horizontal axis logarithmic
    #[arg(long)]
    pub log_x: bool,
    /// Makes the vertical axis logarithmic
    #[arg(long)]
    pub log_y: bool,
    /// Adds each input's asymptotic expansion as a dashed line
    #[arg(long, conflicts_with = "profile")]
    pub asymptotics: bool,
    #[command(flatten)]
    pub expand: Expand,
    /// Draws quickselect's cost C(n, j)/n against j/n
    #[arg(long)]
    pub profile: bool,
    /// A further cost for --profile
    #[arg(long, requires = "profile", value_parser = text)]
    pub cost: Vec<String>,
    /// The legend's text for each curve in turn
    #[arg(long, value_name = "TEXT", value_parser = text)]
    pub label: Vec<String>,
    /// The text above the plot
    #[arg(long, value_name = "TEXT", value_parser = text)]
    pub title: Option<String>,
    /// The text beside the vertical axis
    #[arg(long, value_name = "TEXT", value_parser = text)]
    pub y_label: Option<String>,
}
