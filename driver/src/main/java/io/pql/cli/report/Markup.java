package io.pql.cli.report;

import io.pql.cli.format.Text;

/** Writes HTML and SVG so that what comes from a log can only be text. */
final class Markup {
  private final StringBuilder out = new StringBuilder();

  /** Appends a template, with each {@code %s} replaced by a value: escaped, or a number. */
  Markup add(String template, Object... values) {
    int from = 0;
    for (Object value : values) {
      int at = template.indexOf("%s", from);
      out.append(template, from, at);
      if (value instanceof Double number) {
        out.append(Math.round(number * 10) / 10.0);
      } else {
        escape(value.toString());
      }
      from = at + 2;
    }
    out.append(template, from, template.length());
    return this;
  }

  private void escape(String text) {
    Text.forTerminal(text, false)
        .codePoints()
        .forEach(
            c -> {
              if ("<>&\"'".indexOf(c) >= 0) {
                out.append("&#").append(c).append(';');
              } else {
                // XML has no way to write the last two.
                out.appendCodePoint(c == 0xFFFE || c == 0xFFFF ? 0xFFFD : c);
              }
            });
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
