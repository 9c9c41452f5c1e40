//! The libraries, as the page calls them. Whatever has a structure crosses as JSON, and
//! `src/types.ts` describes it.

mod capture;
mod catalogue;
mod report;
mod sketch;
mod typed;
