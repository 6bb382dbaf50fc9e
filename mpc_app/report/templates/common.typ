// What both pages share. Every text in `report` is a string, and so prints as it was typed.
#let report = json(bytes(sys.inputs.report))
#let (rule, shade) = (0.5pt + luma(130), luma(238))

#let picture(svg, description, ..size) = image(bytes(svg), format: "svg", alt: description, ..size)

#let blank(width) = box(width: width, stroke: (bottom: rule))

#let banner(title, lines) = block(width: 100%, stroke: 2pt + black, breakable: false, stack(
  block(width: 100%, fill: black, inset: 5pt, text(fill: white, weight: "bold", size: 1.15em, title)),
  block(inset: 6pt, lines.join(" ")),
))

#let alarm = if report.stamp != none { banner(report.stamp + ": NOT FOR COUNSELING", report.alarms) }

#let watermark = if report.stamp != none {
  rotate(-40deg, text(size: 56pt, weight: "bold", fill: luma(0).transparentize(88%), report.stamp))
}

#let masthead(title, who) = {
  grid(columns: (1fr, auto), align: bottom, heading(level: 1, title), report.date)
  block(above: 0.8em, width: 100%, inset: (bottom: 6pt), stroke: (bottom: 1pt), who)
  alarm
}

#let numbers(rows, inset) = table(
  columns: (auto,) + (1fr,) * (rows.first().len() - 1),
  inset: inset,
  align: (_, y) => if y == 0 { bottom } else { top },
  stroke: (_, y) => (bottom: if y == 0 { 0.8pt } else { rule }),
  table.header(..rows.first().map(strong)),
  ..rows.slice(1).map(row => (row.at(0), strong(row.at(1)), ..row.slice(2))).flatten(),
)

#let signature = [MPC #report.version · model #report.model · #report.date]
