//! The flags of `stability`, from the command line and from its configuration file.

use std::path::{Path, PathBuf};

use clap::Parser;
use sheafstab::{Error, ErrorKind, Result, format};

use crate::arguments::Limits;
use crate::files;

const DEFAULT_CONFIG: &str = "sheaf_stability.cfg";
const DEFAULT_OUTPUT: &str = "sheaf_out.txt";
const CONFIG_BYTES: usize = 1 << 20;

/// Runs the job of a file as the program `stability` does. `sheafstab --help` lists the commands.
#[derive(Parser)]
#[command(name = "sheafstab", infer_long_args = true, args_override_self = true)]
pub struct Flags {
    /// The same as --input-file
    #[arg(conflicts_with = "input_file")]
    input: Option<PathBuf>,
    /// The same as --output-file
    #[arg(conflicts_with = "output_file")]
    output: Option<PathBuf>,
    /// The file with the job
    #[arg(long, value_name = "PATH")]
    input_file: Option<PathBuf>,
    /// The file for the result [default: sheaf_out.txt]
    #[arg(long, value_name = "PATH")]
    output_file: Option<PathBuf>,
    /// A file of lines `flag = value` [default: sheaf_stability.cfg]
    #[arg(short, long, value_name = "PATH")]
    config: Option<PathBuf>,
    /// 0 is silent; 3 also writes the destabilizing sections [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    verbosity: Option<i32>,
    /// Look for a destabilizing section in each exterior power
    #[arg(short, long)]
    pub exterior_powers: bool,
    /// Write only the first destabilizing section
    #[arg(short, long)]
    pub stop_unstable: bool,
    /// Try the powers 1, 2, 3, ... instead of doubling and bisecting
    #[arg(short, long)]
    pub linear_progression: bool,
    /// Has no effect
    #[arg(short = 'a', long)]
    pre_analyze: bool,
    /// Has no effect
    #[arg(short = 'q', long = "forceQ")]
    force_q: bool,
    /// Write matrices for Macaulay2
    #[arg(short = 'm', long = "output-for-M2")]
    pub output_for_m2: bool,
    /// Write matrices for LaTeX
    #[arg(short = 'x', long)]
    pub output_for_latex: bool,
    /// Write a basis of the sections instead of one section
    #[arg(short = 'f', long)]
    pub compute_full_kernel: bool,
    /// Write x^2*y instead of x2y
    #[arg(short = 'p', long)]
    pub long_form_polys: bool,
    /// Print the version
    #[arg(short, long)]
    pub version: bool,
    #[command(flatten)]
    pub limits: Limits,
}

impl Flags {
    pub fn input(&self) -> Option<&Path> {
        self.input.as_deref().or(self.input_file.as_deref())
    }

    pub fn output(&self) -> &Path {
        self.output.as_deref().or(self.output_file.as_deref()).unwrap_or(Path::new(DEFAULT_OUTPUT))
    }

    pub fn verbosity(&self) -> i32 {
        self.verbosity.unwrap_or(1).max(0)
    }

    /// These flags, and for those that are absent the values in the configuration file.
    pub fn configured(mut self) -> Result<Self> {
        let path = match self.config.take() {
            Some(path) => path,
            None if Path::new(DEFAULT_CONFIG).exists() => DEFAULT_CONFIG.into(),
            None => return Ok(self),
        };
        let text = format::decode(&files::read(&path, CONFIG_BYTES)?).map_err(|error| files::blame(&path, error))?;
        let mut seen = Vec::new();
        for (line, number) in text.lines().zip(1..) {
            let setting = line.split('#').next().unwrap_or_default().trim();
            if !setting.is_empty() {
                self.apply(setting, &mut seen).map_err(|cause| {
                    files::blame(&path, Error::new(ErrorKind::Parse, format!("line {number}: {cause}")))
                })?;
            }
        }
        Ok(self)
    }

    fn apply(&mut self, setting: &str, seen: &mut Vec<String>) -> std::result::Result<(), String> {
        let (written, value) = setting.split_once('=').ok_or("expected `flag = value`")?;
        let (written, value) = (written.trim(), value.trim());
        let name = written.to_lowercase().replace('_', "-");
        let written = written.escape_debug();
        if seen.contains(&name) {
            return Err(format!("`{written}` is given twice"));
        }
        seen.push(name.clone());
        let switch = match name.as_str() {
            "input-file" | "output-file" => {
                let path = if name == "input-file" { &mut self.input_file } else { &mut self.output_file };
                path.get_or_insert_with(|| value.into());
                return Ok(());
            }
            "verbosity" => {
                self.verbosity.get_or_insert(value.parse().map_err(|_| "`verbosity` takes a whole number")?);
                return Ok(());
            }
            "exterior-powers" => &mut self.exterior_powers,
            "stop-unstable" => &mut self.stop_unstable,
            "linear-progression" => &mut self.linear_progression,
            "pre-analyze" => &mut self.pre_analyze,
            "forceq" => &mut self.force_q,
            "output-for-m2" => &mut self.output_for_m2,
            "output-for-latex" => &mut self.output_for_latex,
            "compute-full-kernel" => &mut self.compute_full_kernel,
            "long-form-polys" => &mut self.long_form_polys,
            _ => return Err(format!("unknown flag `{written}`")),
        };
        *switch |= match value.to_lowercase().as_str() {
            "" | "1" | "true" | "yes" | "on" => true,
            "0" | "false" | "no" | "off" => false,
            _ => return Err(format!("`{written}` takes true or false")),
        };
        Ok(())
    }
}
