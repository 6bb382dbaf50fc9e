#import "common.typ": on-one-page, report, signature, watermark
#import "patient.typ": patient-page
#import "record.typ": record-pages

#let sheet = (a4: (width: 210mm, height: 297mm), letter: (width: 8.5in, height: 11in)).at(report.paper)
#let (top, bottom) = (11mm, 14mm)
#let room(side) = (width: sheet.width - 2 * side, height: sheet.height - top - bottom)
#let footer(more) = text(size: 7pt)[#signature #h(1fr) #more]

#set document(title: "TP53 cancer risk report")
#set page(..sheet, foreground: watermark)
// The first three have the same widths. The last comes with typst, so it is always there.
#set text(font: ("Arial", "Liberation Sans", "Helvetica", "Libertinus Serif"), lang: "en", ligatures: false)
#set par(leading: 0.48em, spacing: 0.85em)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 2): set text(size: 1em / 1.2 * 1.08)
#show heading.where(level: 2): set block(above: 1.05em, below: 0.55em)
#show regex("\\d+ (years?|in 100|to \\d+)"): box
// A long name with no spaces may break anywhere.
#show regex("\\S{25,}"): it => it.text.clusters().map(box).join()

#{
  set page(margin: (x: 13mm, top: top, bottom: bottom), footer: footer(context [Record, page #here().page()]))
  record-pages(room(13mm))
}

#page(
  margin: (x: 17mm, top: top, bottom: bottom),
  footer: footer(none),
  on-one-page(patient-page, room(17mm), (11pt, 10.5pt, 10pt, 9.5pt, 9pt)),
)
