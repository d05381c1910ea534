package io.pql.engine.language.tmql;

import io.pql.engine.relational.Lists;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a function is named and called.
 *
 * @param name the one in its profile
 * @param symbol that of an operator, or empty
 * @param types those of its parameters, as the profile has them
 */
record Signature(
    String id,
    String name,
    String symbol,
    long precedence,
    List<String> parameters,
    List<String> types,
    String result) {
  static final String SEQUENCE = "tuple-sequence";

  /**
   * Those that are also topics. A line has the identifier, name, symbol, precedence, result and
   * parameters.
   */
  static final List<Signature> PREDEFINED =
      parse(
          """
          position position _ 0 integer
          decimal-unary-minus minus-decimal - 6 decimal a:decimal
          decimal-binary-add add-decimal + 2 decimal a:decimal b:decimal
          decimal-binary-minus minus-decimal - 2 decimal a:decimal b:decimal
          decimal-binary-mul mul-decimal * 4 decimal a:decimal b:decimal
          decimal-binary-div div-decimal % 4 decimal a:decimal b:decimal
          decimal-binary-mod mod-decimal mod 4 decimal a:decimal b:decimal
          decimal-binary-lt lt-decimal < 5 * a:decimal b:decimal
          decimal-binary-le leq-decimal <= 5 * a:decimal b:decimal
          decimal-binary-gt gt-decimal > 5 * a:decimal b:decimal
          decimal-binary-ge geq-decimal >= 5 * a:decimal b:decimal
          string-length length _ 0 integer s:string
          string-less-than string-lt < 5 * a:string b:string
          string-less-equal-than string-leq <= 5 * a:string b:string
          string-greater-equal-than string-geq >= 5 * a:string b:string
          string-greater-than string-gt > 5 * a:string b:string
          string-regexp-match regexp =~ 5 * s:string re:string
          has-datatype has-datatype _ 0 * s:*
          has-variant has-variant _ 0 * s:* scope:item-reference
          slice slice _ 0 * s:* low:integer high:integer
          count count _ 0 integer s:*
          uniq uniq _ 0 * s:*
          concat concat ++ 1 * s:* t:*
          string-concat concat + 2 string a:string b:string
          except except -- 1 * s:* t:*
          compare compare == 1 * s:* t:*
          zigzag zigzag _ 0 * s:*
          zagzig zagzig _ 0 * s:*
          """);

  static final List<Signature> ALL =
      Lists.concat(
          PREDEFINED,
          parse(
              """
              sum sum _ 0 decimal s:*
              avg avg _ 0 decimal s:*
              min min _ 0 * s:*
              max max _ 0 * s:*
              """));

  private static List<Signature> parse(String table) {
    return table
        .lines()
        .map(line -> List.of(line.split(" ", -1)))
        .map(
            cells -> {
              List<String> parameters = cells.subList(5, cells.size());
              return new Signature(
                  cells.get(0),
                  cells.get(1),
                  cells.get(2).replace("_", ""),
                  Long.parseLong(cells.get(3)),
                  Lists.map(parameters, each -> each.substring(0, each.indexOf(':'))),
                  Lists.map(
                      parameters,
                      each -> each.substring(each.indexOf(':') + 1).replace("*", SEQUENCE)),
                  cells.get(4).replace("*", SEQUENCE));
            })
        .toList();
  }

  String profile() {
    return "fn:"
        + name
        + IntStream.range(0, parameters.size())
            .mapToObj(i -> parameters.get(i) + " : " + types.get(i))
            .collect(Collectors.joining(", ", " (", ")"))
        + " return "
        + result;
  }
}
