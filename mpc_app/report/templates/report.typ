#import "common.typ": report, signature, watermark
#import "patient.typ": patient-footer, patient-page
#import "record.typ": record-pages

#let margin = (x: 15mm, y: 16mm)
#set document(title: "TP53 cancer risk report")
#let sheet = (a4: (width: 210mm, height: 297mm), letter: (width: 8.5in, height: 11in)).at(report.paper)
#set page(..sheet, margin: margin, foreground: watermark)
// The first three have the same widths. The last comes with typst, so it is always there.
#set text(font: ("Arial", "Liberation Sans", "Helvetica", "Libertinus Serif"), lang: "en", ligatures: false)
#set par(leading: 0.5em, spacing: 0.9em)
#show heading.where(level: 1): set text(size: 16pt)
#show heading.where(level: 2): set text(size: 1em / 1.2 * 1.08)
#show heading.where(level: 2): set block(above: 1.15em, below: 0.6em)
#show regex("\\d+ (years?|in 100|to \\d+)"): box
// A long name with no spaces may break anywhere.
#show regex("\\S{25,}"): it => it.text.clusters().map(box).join()

#{
  set text(size: if report.family == none { 10pt } else { 8.5pt })
  set page(footer: context text(size: 7.5pt)[#signature #h(1fr) Record, page #here().page()])
  record-pages((width: sheet.width - 2 * margin.x, height: sheet.height - 2 * margin.y))
}

#page(margin: (x: 20mm, top: 16mm, bottom: 16mm), {
  set text(size: 11pt)
  patient-page
  v(1fr)
  text(size: 7.5pt, patient-footer)
})
