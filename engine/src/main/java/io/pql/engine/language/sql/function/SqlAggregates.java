package io.pql.engine.language.sql.function;

import static io.pql.engine.expr.ValueType.ANY;
import static io.pql.engine.expr.ValueType.BOOLEAN;
import static io.pql.engine.expr.ValueType.COMPOSITE;
import static io.pql.engine.expr.ValueType.DATE;
import static io.pql.engine.expr.ValueType.DAYS;
import static io.pql.engine.expr.ValueType.DECIMAL;
import static io.pql.engine.expr.ValueType.DURATION;
import static io.pql.engine.expr.ValueType.INTEGER;
import static io.pql.engine.expr.ValueType.MONTHS;
import static io.pql.engine.expr.ValueType.NUMBER;
import static io.pql.engine.expr.ValueType.SAME;
import static io.pql.engine.expr.ValueType.TEXT;
import static io.pql.engine.expr.ValueType.TIME;
import static io.pql.engine.expr.ValueType.TIMESTAMP;

import io.pql.engine.expr.Composite;
import io.pql.engine.expr.DecimalSumAccumulator;
import io.pql.engine.expr.Entries;
import io.pql.engine.expr.FunctionEntry.Aggregate;
import io.pql.engine.expr.FunctionTable;
import io.pql.engine.expr.Functions;
import io.pql.engine.expr.ValueType;
import io.pql.engine.expr.WholeAccumulator;
import io.pql.engine.operator.stream.SortedValues;
import io.pql.engine.relational.run.Ordered;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.ValueText;
import io.pql.engine.value.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongBinaryOperator;

/** The aggregate functions, each of which is also a window function. */
public final class SqlAggregates {
  public static final FunctionTable TABLE = new FunctionTable(entries());

  private SqlAggregates() {}

  private static List<Aggregate> entries() {
    List<Aggregate> all = new ArrayList<>(List.of(Functions.COUNT, Functions.MIN, Functions.MAX));
    all.add(whole("sum", INTEGER, WholeAccumulator::sum, false));
    all.add(
        new Aggregate(
            "sum",
            List.of(DECIMAL),
            DECIMAL,
            (kinds, dictionaries) -> new DecimalSumAccumulator()));
    Collections.addAll(all, Functions.SUM, Functions.AVG);
    for (ValueType interval : List.of(DURATION, DAYS, MONTHS)) {
      all.add(whole("sum", interval, WholeAccumulator::sum, false));
    }
    Collections.addAll(
        all,
        whole("avg", DURATION, WholeAccumulator::sum, true),
        whole("bit_and", INTEGER, (a, b) -> a & b, false),
        whole("bit_or", INTEGER, (a, b) -> a | b, false),
        whole("bit_xor", INTEGER, (a, b) -> a ^ b, false),
        whole("bool_and", BOOLEAN, (a, b) -> a & b, false),
        whole("bool_or", BOOLEAN, (a, b) -> a | b, false),
        best("max_by", true),
        best("min_by", false),
        choice("first", new Ordered.Choice(false, false)),
        choice("last", new Ordered.Choice(true, false)),
        choice("any_value", new Ordered.Choice(false, true)));
    all.addAll(MomentsAccumulator.entries());
    addTallies(all);
    addLists(all);
    return all;
  }

  private static Aggregate whole(
      String name, ValueType type, LongBinaryOperator fold, boolean isMean) {
    return new Aggregate(
        name,
        List.of(type),
        type,
        (kinds, dictionaries) -> new WholeAccumulator(type.kind(), fold, isMean));
  }

  private static Aggregate best(String name, boolean greatest) {
    return new Aggregate(
        name,
        List.of(ANY, ANY),
        ANY,
        (kinds, dictionaries) -> new BestAccumulator(greatest, dictionaries));
  }

  private static Aggregate choice(String name, Ordered.Choice choice) {
    return new Aggregate(name, List.of(ANY), ANY, choice);
  }

  private static void addTallies(List<Aggregate> all) {
    for (ValueType type : List.of(NUMBER, DURATION, TIMESTAMP)) {
      all.add(
          tally(
              "median",
              List.of(type),
              type,
              (values, in, row, out, at) -> interpolate(values, 0.5, type, out, at)));
      all.add(
          tally(
              "percentile_cont",
              List.of(type, NUMBER),
              type,
              (values, in, row, out, at) ->
                  interpolate(values, fraction(in[1], row), type, out, at)));
    }
    all.add(
        tally(
            "median",
            List.of(ANY),
            ANY,
            (values, in, row, out, at) -> values.nth((values.size() - 1) / 2, out, at)));
    all.add(
        tally(
            "percentile_disc",
            List.of(ANY, NUMBER),
            ANY,
            (values, in, row, out, at) ->
                values.nth(
                    Math.max(1, (int) Math.ceil(fraction(in[1], row) * values.size())) - 1,
                    out,
                    at)));
    all.add(
        tally("mode", List.of(ANY), ANY, (values, in, row, out, at) -> values.commonest(out, at)));
  }

  /** Null without values, or without a fraction if it takes one. */
  private static Aggregate tally(
      String name, List<ValueType> parameters, ValueType result, SortedValues.Reading reading) {
    return new Aggregate(
        name,
        parameters,
        result,
        new Ordered.Tally(
            (values, in, row, out, at) -> {
              if (values.size() == 0 || (parameters.size() > 1 && in[1].isNull(row))) {
                out.setNull(at);
              } else {
                reading.read(values, in, row, out, at);
              }
            }));
  }

  private static double fraction(Vector fractions, int row) {
    double fraction = fractions.number(row);
    if (fraction < 0 || fraction > 1) {
      throw Entries.badValue(
          "a percentile takes a fraction from 0 to 1, not " + ValueText.of(fraction));
    }
    return fraction;
  }

  private static void interpolate(
      SortedValues sorted, double fraction, ValueType type, Vector out, int at) {
    double place = fraction * (sorted.size() - 1);
    double part = place - Math.floor(place);
    sorted.nth((int) place, out, at);
    long lowBits = out.bits[at];
    double low = out.number(at);
    sorted.nth((int) Math.ceil(place), out, at);
    if (type != NUMBER) {
      out.set(at, type.kind(), lowBits + Math.round((double) (out.bits[at] - lowBits) * part));
    } else {
      double high = out.number(at);
      out.setFloat(at, low == high ? low : low + (high - low) * part);
    }
  }

  private static void addLists(List<Aggregate> all) {
    all.add(list("string_agg", List.of(TEXT, TEXT), TEXT, true, SqlAggregates::join));
    for (ValueType type :
        List.of(
            TEXT, INTEGER, DECIMAL, NUMBER, BOOLEAN, TIMESTAMP, DATE, TIME, DURATION, DAYS, MONTHS,
            COMPOSITE)) {
      Ordered.Finisher items =
          (in, places, count, out, at) ->
              out.setObject(at, Composite.of(in[0], places, count, type));
      all.add(list("array_agg", List.of(type), COMPOSITE, false, items));
      all.add(new Aggregate("collect", List.of(type), COMPOSITE, new Ordered.Listing(true, items)));
    }
    all.add(
        list(
            "single_value",
            List.of(ANY),
            ANY,
            false,
            (in, places, count, out, at) -> {
              if (count > 1) {
                throw Entries.badValue("SINGLE_VALUE is given more than one row");
              }
              out.copy(at, in[0], places[0]);
            }));
    all.add(
        list(
            "fusion",
            List.of(COMPOSITE),
            SAME,
            true,
            (in, places, count, out, at) ->
                out.setObject(
                    at,
                    Arrays.stream(places, 0, count)
                        .mapToObj(place -> Entries.composite(in[0], place))
                        .reduce(CollectionFunctions::concat)
                        .orElseThrow())));
  }

  /** Null without rows. */
  private static Aggregate list(
      String name,
      List<ValueType> parameters,
      ValueType result,
      boolean skipsNulls,
      Ordered.Finisher finisher) {
    return new Aggregate(
        name,
        parameters,
        result,
        new Ordered.Listing(
            skipsNulls,
            (in, places, count, out, at) -> {
              if (count == 0) {
                out.setNull(at);
              } else {
                finisher.finish(in, places, count, out, at);
              }
            }));
  }

  /** Each value but the first has its own separator before it. */
  private static void join(Vector[] in, int[] places, int count, Vector out, int at) {
    long length = 0;
    for (int i = 0; i < count; i++) {
      length += in[0].byteLength(places[i]);
      length += i == 0 || in[1].isNull(places[i]) ? 0 : in[1].byteLength(places[i]);
    }
    byte[] text = new byte[Entries.checkedLength(length)];
    for (int i = 0, end = 0; i < count; i++) {
      end = i == 0 || in[1].isNull(places[i]) ? end : append(in[1], places[i], text, end);
      end = append(in[0], places[i], text, end);
    }
    out.setText(at, Kinds.STRING, text);
  }

  private static int append(Vector texts, int place, byte[] target, int at) {
    int length = texts.byteLength(place);
    System.arraycopy(texts.peek(place, 0), 0, target, at, length);
    return at + length;
  }
}
