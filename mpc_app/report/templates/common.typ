// What both pages share. Every text in `report` is a string, and so prints as it was typed.
#let report = json(bytes(sys.inputs.report))
#let (rule, shade) = (0.4pt + luma(160), luma(238))

#let picture(svg, description, ..size) = image(bytes(svg), format: "svg", alt: description, ..size)

#let fine(body) = text(size: 0.85em, body)

#let blank(width) = box(width: width, stroke: (bottom: rule))

#let alarm = if report.stamp != none {
  block(width: 100%, fill: black, inset: 5pt, breakable: false, text(fill: white)[
    #text(size: 1.15em, weight: "bold")[#report.stamp: NOT FOR COUNSELING.] #report.alarms.join(" ")
  ])
}

#let watermark = if report.stamp != none {
  rotate(-40deg, text(size: 56pt, weight: "bold", fill: luma(0).transparentize(88%), report.stamp))
}

#let masthead(title, who) = {
  grid(columns: (1fr, auto), align: bottom, heading(level: 1, title), report.date)
  block(above: 0.8em, width: 100%, inset: (bottom: 6pt), stroke: (bottom: 1pt), who)
  alarm
  if report.warnings != () { block(width: 100%, stroke: 1pt, inset: 5pt, strong(report.warnings.join(" "))) }
}

// A table whose second column is the reader's own. `continued` is a table with the same columns, to follow it.
#let numbers(data, inset, continued: none) = {
  let cells(rows) = rows.map(row => (row.at(0), strong(row.at(1)), ..row.slice(2))).flatten()
  let more = if continued != none {
    let title = table.cell(colspan: data.header.len(), inset: (..inset, top: 0.9em), stroke: (bottom: 0.8pt), strong(continued.title))
    (title, ..cells(continued.rows))
  } else { () }
  block(width: 100%, table(
    columns: (auto,) * (data.header.len() - 1) + (1fr,),
    inset: (..inset, right: inset.right * 1.5),
    align: (_, y) => if y == 0 { bottom } else { top },
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt } else { rule }),
    table.header(..data.header.map(strong)),
    ..cells(data.rows),
    ..more,
  ))
}

#let surveillance(plan, padding) = if plan != none {
  let cells(data) = if data == none { () } else { (..data.header.map(strong), ..data.rows.flatten()) }
  [== #plan.heading]
  table(
    columns: (1fr, 1.05fr),
    inset: (left: 0pt, right: 5pt, y: padding),
    stroke: (_, _) => (bottom: rule),
    ..cells(plan.due),
    ..cells(plan.starts_next),
  )
  block(above: 0.6em, fine(plan.source))
}

#let height-of(body, room) = measure(block(width: room.width, body)).height

// In the first of these sizes that fits, and else in the last, running on.
#let on-one-page(body, room, sizes) = context {
  let sized(size) = { set text(size: size); body }
  sized((..sizes.filter(size => height-of(sized(size), room) <= room.height), sizes.last()).first())
}

#let signature = [MPC #report.version · model #report.model · #report.date]
