//! Puts what a table adds before a result: how it was read, and its rules.

use super::csv;
use super::document::Document;
use super::export::{Export, View};
use super::rules::RulesView;
use super::text::printable;
use crate::coverage::Locations;
use crate::refine::{Report, Strategy, Tabulated};
use crate::space::{Configuration, Formula, Space, switch_position};
use crate::subject::Subject;

impl Tabulated {
    /// Whether the rules say all that the interactions would.
    fn has_only_outcomes(&self) -> bool {
        !self.explanations.is_empty() && self.reading.coverage.is_empty()
    }

    fn opening(
        &self,
        space: &Space,
        export: Export,
        with_rules: bool,
        with_warnings: bool,
    ) -> String {
        let mut view = self.view(space);
        view.warnings.extend(space.warnings().iter().filter(|_| with_warnings).cloned());
        let warnings = view
            .warnings
            .iter()
            .filter(|_| with_warnings)
            .map(|w| format!("Warning: {}\n", printable(w)));
        let [reading, rules] = match export {
            Export::Markdown => [view.reading_markdown(), view.markdown()],
            _ => [self.reading.text() + &String::from_iter(warnings), view.text()],
        };
        if with_rules && !view.outcomes.is_empty() {
            format!("{reading}\n{rules}")
        } else {
            reading
        }
    }
}

impl Report {
    /// A sentence, if rows that were not used contradict it.
    #[doc(hidden)]
    pub fn refutation(&self, locations: &Locations) -> Option<String> {
        self.table.as_ref()?.unused.as_ref()?.warning(locations)
    }

    /// How its table was read, for output that has no place for that.
    #[doc(hidden)]
    pub fn reading(&self) -> Option<String> {
        self.table.as_ref()?.reading.text_if_guessed()
    }

    #[doc(hidden)]
    pub fn rules_view(&self, space: &Space) -> Option<RulesView> {
        Some(self.table.as_ref()?.view(space))
    }

    /// `interactions` is the rest of the result, in text or Markdown. It has the warnings.
    pub(super) fn under_table(
        &self,
        (space, locations): (&Space, &Locations),
        (export, view): (Export, View),
        interactions: impl FnOnce() -> String,
    ) -> String {
        let Some(table) = &self.table else { return interactions() };
        let with_rules = view == View::Outline;
        if with_rules && table.has_only_outcomes() && self.strategy == Strategy::Exhaustive {
            return table.opening(space, export, true, true);
        }
        let mut refutation = Document::default();
        self.refutation(locations).into_iter().for_each(|sentence| refutation.sentence(sentence));
        let refutation = match export {
            _ if refutation.0.is_empty() => String::new(),
            Export::Markdown => refutation.markdown() + "\n",
            _ => refutation.text() + "\n",
        };
        let opening = table.opening(space, export, with_rules, false);
        format!("{opening}\n{refutation}{}", interactions())
    }
}

impl Subject {
    /// How a table was read, for output that has no place for that.
    #[doc(hidden)]
    pub fn reading(&self) -> Option<String> {
        self.table()?.reading.text_if_guessed()
    }

    /// The whole result as text or Markdown, if this is a table that has only outcomes. It takes no
    /// learner, whose exact trees of a noisy table are large and slow.
    #[doc(hidden)]
    pub fn rules_alone(&self, export: Export) -> Option<String> {
        let table =
            self.table().filter(|t| !t.asked.is_empty() && t.reading.coverage.is_empty())?;
        export
            .has_views()
            .then(|| table.tabulate(&self.space).opening(&self.space, export, true, true))
    }

    /// Rows to add to a table, with a ticked column's cells as the table has them.
    #[doc(hidden)]
    pub fn rows_csv(&self, configs: &[Configuration]) -> String {
        let (space, ticks) = (&self.space, self.table().map_or(&[][..], |table| &table.ticks));
        let row = |config| {
            let cell = |(option, (_, value))| match ticks.iter().find(|(own, _)| *own == option) {
                Some((_, tick)) if switch_position(value) == Some(true) => tick.as_str(),
                Some(_) => "",
                None => value,
            };
            Vec::from_iter(space.options().zip(space.spell(config)).map(cell))
        };
        let header = Vec::from_iter(space.options().map(|option| space.name(option)));
        csv::write([header].into_iter().chain(configs.iter().map(row)))
    }

    /// A sentence for each condition that suggestions avoid, because rows that meet it are impossible.
    #[doc(hidden)]
    pub fn avoided(&self) -> Vec<String> {
        let conditions = self.table().map(|table| table.impossibilities(&self.space));
        let sentence = |condition: Formula| {
            let text = condition.text_with_thresholds(&self.space);
            printable(&format!("Avoiding {text}: every row that has it is impossible."))
        };
        conditions.into_iter().flatten().map(sentence).collect()
    }
}
