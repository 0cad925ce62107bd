//! One file a layout. To add one, write its file and name it in the list.

mod aliquot;
mod columns;
mod cunningham;
mod fibonacci;
mod gmp_ecm;
mod gnu_factor;
mod html;
mod json;
mod kamada;
mod latex;
mod list;
mod llr;
mod low_m;
mod markdown;
mod mfactor;
mod mfaktc;
mod moduli;
mod msieve;
mod near_repdigit;
mod pem;
mod pfgw;
mod plain;
mod prime95;
mod prime_pages;
mod prst;
mod rfc;
mod yafu;

use crate::read::grammar::Layout;

/// Of two that read a file equally well, the earlier is taken. The plain layout comes first.
pub const ALL: [&Layout; 28] = [
    &plain::LAYOUT,
    &list::LAYOUT,
    &markdown::LAYOUT,
    &columns::LAYOUT,
    &latex::LAYOUT,
    &html::LAYOUT,
    &json::LAYOUT,
    &cunningham::LAYOUT,
    &cunningham::HOMOGENEOUS,
    &fibonacci::LAYOUT,
    &kamada::LAYOUT,
    &near_repdigit::LAYOUT,
    &aliquot::LAYOUT,
    &gnu_factor::LAYOUT,
    &low_m::LAYOUT,
    &prime_pages::LAYOUT,
    &moduli::LAYOUT,
    &pem::LAYOUT,
    &rfc::LAYOUT,
    &mfaktc::LAYOUT,
    &pfgw::LAYOUT,
    &llr::LAYOUT,
    &prst::LAYOUT,
    &prime95::LAYOUT,
    &mfactor::LAYOUT,
    &gmp_ecm::LAYOUT,
    &yafu::LAYOUT,
    &msieve::LAYOUT,
];

pub fn named(name: &str) -> Option<&'static Layout> {
    ALL.into_iter().find(|layout| layout.name == name)
}
