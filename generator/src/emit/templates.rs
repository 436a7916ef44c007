//! The templates, with the user's in place of ours.

use std::sync::OnceLock;

use tera::{Context, Kwargs, State, Tera};

use super::demands::Demand;
use super::literals::{byte_literal, comment, rust_literal};
use super::style::Style;
use crate::base::{CollectVec, SortedMap};
use crate::source::wording::{closest, list};

const MAIN: &str = "module.rs.tera";
/// The one template that names nothing which another defines.
const HEADER: &str = "header.rs.tera";

/// What templates are rendered with.
pub struct View {
    pub(super) variables: tera::Value,
    pub(super) demands: Vec<Demand>,
}

/// Template texts that override or add to the built-in ones, by file name.
#[derive(Clone, Debug, Default)]
pub struct Templates {
    own: SortedMap<String, String>,
}

impl Templates {
    pub fn insert(&mut self, name: String, text: &str) {
        self.own.insert(name, text.replace("\r\n", "\n"));
    }

    pub(super) fn has_own(&self) -> bool {
        !self.own.is_empty()
    }

    /// Whether a stored template stands in the way of `parse_tree_tokens`.
    pub(crate) fn lack_trees_of_tokens(&self) -> bool {
        self.own.contains_key("parser.rs.tera") && !self.own.values().any(|text| text.contains("parse_tree_tokens"))
    }

    /// An override that never reads `unstable` was written for the names of view 1.
    pub(super) fn style(&self) -> Style {
        let mut overrides = self.own.iter().filter(|(name, _)| is_built_in(name) && *name != HEADER);
        if overrides.all(|(_, text)| text.contains("unstable")) { Style::Readable } else { Style::Plain }
    }

    /// The error is tera's own report, with the template's name and line.
    pub(crate) fn render(&self, view: View) -> Result<String, String> {
        self.check_names()?;
        self.check_demands(&view.demands)?;
        // Parsing the templates takes longer than rendering a small grammar.
        static BUILT_IN: OnceLock<Result<Tera, String>> = OnceLock::new();
        let tera = if self.has_own() { &self.parse() } else { BUILT_IN.get_or_init(|| self.parse()) };
        let mut context = Context::new();
        for (name, value) in view.variables.into_map().unwrap_or_default() {
            context.insert_value(name.to_string(), value);
        }
        tera.as_ref()?.render(MAIN, &context).map_err(|error| error.to_string())
    }

    fn parse(&self) -> Result<Tera, String> {
        let built_in = grmgen_templates::TEMPLATES.iter().filter(|(name, _)| !self.own.contains_key(*name));
        // A checkout on Windows may have changed the line ends of ours too.
        let texts = built_in
            .map(|&(name, text)| (name, text.replace("\r\n", "\n")))
            .chain(self.own.iter().map(|(name, text)| (name.as_str(), text.clone())));
        let mut tera = Tera::new();
        tera.register_filter("literal", |text: &str, _: Kwargs, _: &State| rust_literal(text));
        tera.register_filter("comment", |location: &str, _: Kwargs, _: &State| comment(location));
        tera.register_filter("byte", |byte: u8, _: Kwargs, _: &State| byte_literal(byte));
        tera.add_raw_templates(texts).map_err(|error| error.to_string())?;
        Ok(tera)
    }

    /// A template from before a feature would write Rust that does not compile.
    fn check_demands(&self, demands: &[Demand]) -> Result<(), String> {
        let is_unmet = |demand: &&Demand| {
            self.own.get(demand.template).is_some_and(|text| {
                let included = self.own.iter().filter(|(name, _)| !is_built_in(name) && text.contains(*name));
                !included.map(|(_, text)| text).chain([text]).any(|text| text.contains(demand.variable))
            })
        };
        let faults: Vec<_> = (demands.iter().filter(is_unmet))
            .map(|Demand { template, variable, feature }| {
                format!(
                    "error: the template `{template}` cannot write a grammar with {feature}, as it does not use \
                     `{variable}`; copy the built-in template again, and make your changes to that"
                )
            })
            .collect_vec();
        if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
    }

    /// A misspelt file name would otherwise be ignored in silence.
    fn check_names(&self) -> Result<(), String> {
        let built_in = || grmgen_templates::TEMPLATES.iter().map(|&(name, _)| name);
        let is_used = |name: &String| {
            built_in().any(|known| known == name)
                || self.own.values().any(|text| text.contains(name))
                || self.own.get(name).is_some_and(|text| text.contains("endcomponent"))
        };
        match self.own.keys().find(|name| !is_used(name)) {
            None => Ok(()),
            Some(name) => Err(format!(
                "error: the template `{name}` overrides nothing, and no other includes it; {}",
                closest(name, built_in()).map_or_else(
                    || format!("the built-in ones are {}", list(built_in(), "and")),
                    |known| format!("did you mean `{known}`?")
                )
            )),
        }
    }
}

fn is_built_in(name: &str) -> bool {
    grmgen_templates::TEMPLATES.iter().any(|&(known, _)| known == name)
}
