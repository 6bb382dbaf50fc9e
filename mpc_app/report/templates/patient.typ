// The patient's page, which is handed over on its own.
#import "common.typ": *
#let said = report.patient

#let two-columns(left, right) = if left == none or right == none { left + right } else {
  block(above: 1.2em, grid(columns: (1fr, 1fr), column-gutter: 18pt, left, right))
}

#let titled(data) = [
  == #data.title
  #numbers(data, (left: 0pt, right: 6pt, y: 0.38em))
]

#let icons(shown, beside) = {
  let dot(fill) = circle(radius: 0.5em, fill: fill, stroke: 0.8pt)
  grid(columns: (auto, 1fr), column-gutter: 18pt, align: horizon, picture(shown.picture.svg, shown.filled, width: 14.5em), [
    *#shown.picture.title.* Each circle is one person.
    #grid(columns: 2, gutter: 0.6em, align: horizon, dot(rgb("#0b4f72")), shown.filled, dot(white), shown.empty)
    #shown.range
    #beside
  ])
}

#let bullets(title, lines) = if lines != () [
  == #title
  #list(..lines)
]

#let patient-page = {
  masthead(said.title, if report.person == none [Name: #blank(7cm)] else [Name or ID: *#report.person*])
  block(width: 100%, fill: shade, inset: 0.8em, text(size: 1.35em, weight: "bold", said.headline))
  if said.detail != none { par(said.detail) }
  let (periods, types) = (0, 1).map(place => if place < said.tables.len() { titled(said.tables.at(place)) })
  if said.icons != none { icons(said.icons, types) }
  periods
  [== The TP53 gene]
  said.about.map(par).join()
  two-columns(
    surveillance(said.surveillance, 0.3em),
    bullets([Keep in mind], said.keep_in_mind) + bullets([Questions for your counselor or doctor], said.questions),
  )
  block(above: 1.6em, text(size: 7.5pt)[
    This page supports a talk with your care team and does not replace it. #report.provenance
  ])
}
