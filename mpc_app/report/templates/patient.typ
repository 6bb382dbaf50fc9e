// The patient's page, which is handed over on its own.
#import "common.typ": *
#let said(name) = report.patient.at(name, default: none)

#let patient-page = {
  masthead(said("title"), if report.person == none [Name: #blank(7cm)] else [Name or ID: *#report.person*])
  block(width: 100%, fill: shade, inset: 10pt, text(size: 15pt, weight: "bold", said("headline")))
  if said("detail") != none { par(said("detail")) }
  if said("icons") != none {
    let dot(fill) = circle(radius: 5.5pt, fill: fill, stroke: 0.8pt)
    grid(columns: (auto, 1fr), column-gutter: 18pt, align: horizon, picture(said("icons"), said("key").first(), width: 5.8cm), [
      *#said("picture_title").* Each circle is one person.
      #grid(columns: 2, gutter: 8pt, align: horizon, dot(rgb("#0b4f72")), said("key").first(), dot(white), said("key").last())
      #said("range")
    ])
  }
  [== The TP53 gene]
  said("about").map(par).join()
  if said("table") != none {
    [== #said("table_title")]
    numbers(said("table"), (left: 0pt, right: 9pt, y: 5pt))
    [== Keep in mind]
    list(..said("keep_in_mind"))
  }
  [== Questions to ask your genetic counselor or doctor]
  list(..said("ask"))
}

#let patient-footer = [
  This page supports a talk with your care team and does not replace it. #report.record.provenance \
  #signature
]
