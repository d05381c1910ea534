package io.pql.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.format.xes.XesWriter;
import io.pql.engine.language.Languages;
import io.pql.engine.language.spi.Command;
import io.pql.engine.language.spi.ParsedStatement;
import io.pql.engine.language.spi.QueryOptions;
import io.pql.engine.result.Cursor;
import io.pql.engine.result.LogResult;
import io.pql.engine.result.Result;
import io.pql.engine.result.RowShape;
import io.pql.engine.session.MemoryStorage;
import io.pql.engine.session.Session;
import io.pql.grammar.StatementException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;

/** Targets for Jazzer. Anything thrown but our own exceptions is a finding. */
public final class Fuzzing {
  private Fuzzing() {}

  /** Reads a log, and runs a statement on it to its last cell. */
  static void run(byte[] document, String statement) {
    run("log", document, statement);
  }

  private static void run(String name, byte[] document, String statement) {
    try {
      Session session =
          new Session(
              new MemoryStorage(List.of(TestLogs.read(name, document))),
              Languages.BUILT_IN,
              Languages.AUTO,
              new QueryOptions(
                  RowShape.TREE,
                  false,
                  ZoneId.of("Europe/Warsaw"),
                  null,
                  null,
                  null,
                  null,
                  Threads.NONE));
      Command command = session.parse(statement);
      Execution execution =
          session.start(
              command, Collections.nCopies(command.parameterCount(), 1L), new Cancellation(2));
      if (command.statement() instanceof ParsedStatement.Deleting delete) {
        session.read(execution, environment -> delete.rows(environment, execution));
        return;
      }
      Result result = session.query(command, execution);
      for (Cursor rows = result.open(); rows.next(); ) {
        for (int column = 0; column < result.columns().size(); column++) {
          rows.value(column);
        }
      }
      for (LogResult.Logs logs = result instanceof LogResult query ? query.export() : null;
          logs != null && logs.hasNext(); ) {
        logs.writeNext(new XesWriter(OutputStream.nullOutputStream(), execution.zone()));
      }
    } catch (StatementException e) {
      e.describe(statement);
    } catch (EngineException | IOException e) {
      // A refusal in our own words is a right answer.
    }
  }

  /** Each byte picks a word, because random characters would hardly ever parse. */
  private static String spelled(byte[] input, List<String> words) {
    StringBuilder text = new StringBuilder();
    for (byte choice : input) {
      text.append(' ').append(words.get(Byte.toUnsignedInt(choice) % words.size()));
    }
    return text.toString();
  }

  /** Fuzzes QQL. Blocks that are left open are closed. */
  public static final class Qql {
    private static final List<String> WORDS =
        List.of(
            ("; Name|; x|; X :=|; Y :=|; var V :=|; where|; orderby|; groupby|; having|; distinct|;"
                 + " limit 1|; offset 1|; objects|;"
                 + " default|;|{|}|(|)|[|]|,|Name|x|l|X|V|Timestamp|Trace|Events|Log|Next|current|predecessor|objects|group"
                 + " Events { by Name|group objects { by x|Count|empty|"
                 + ".Name|.x|.X|.Timestamp|.Events|.Trace|.Activity|.Variant|.Incoming|.Count|.First|.Sum|.Max|.Median|.Average|.Any|.Year|.Text|.Int|.Time|.Timespan|.Round|[0]|['x']|+|-|*|/|%|=|<|cs_<>|in|and|or|not|isnull|??|like|matches|matchesregex|formattedas|desc|pos"
                 + " 0|0|1|2.5|1e308f|9223372036854775807|'a'|'N2'|'('|\"<{x},"
                 + " {Name}??>\"|null|true|?|[]|[1, 'a']")
                .split("\\|", -1));

    public static void fuzzerTestOneInput(byte[] input) {
      String items = spelled(input, WORDS);
      String rest =
          items
              + "}"
                  .repeat(
                      (int)
                          Math.max(
                              1,
                              1
                                  + items
                                      .chars()
                                      .map(c -> c == '{' ? 1 : c == '}' ? -1 : 0)
                                      .asLongStream()
                                      .sum()));
      for (String start :
          List.of("Event { Z :=", "Trace { Z := Events", "group Event { by Name; Z :=")) {
        run(Statements.LOG, start + rest);
      }
    }
  }

  /** Fuzzes TMQL. */
  public static final class Tmql {
    private static final List<String> WORDS =
        List.of(
            ("/ x;/ l;/ name;/ timestamp;\\ x;\\ name;<- part;-> whole;<-> followed-by;>> types;<<"
                 + " types;>> supertypes;<< supertypes;>> players;<< players;>> roles;<< roles;<<"
                 + " traverse;>> characteristics;<< characteristics;>> atomify;<< atomify;<<"
                 + " scope;>> indicators;<< item;@;=;~;!;~~>;<~~;[0];[0 .. 2];[ . ];[ ^ event ];( ."
                 + " , $# );( . desc );( $1 );//"
                 + " event;(;);[;];,;{;};.;$e;$f;$e';$_;%_;%%;log-1;activity-a;tm:subject;null;undef;1;0;2.5;\"a\";\"(\";2020-01-01;?;++;--;==;||;+;-;*;%;mod;<;=~;&;|;not;isa;iko;isa"
                 + " event;some $f in;satisfies;if;then;order"
                 + " by;unique;limit;fn:count(;fn:zigzag(;fn:sum(;fn:max(;fn:uniq(;fn:has-datatype(;fn:slice(;contains(whole:"
                 + " $f, part:;tm:subject(tm:subject :;, ...);<a b=\"{$e}\">{$e}</a>;\"\"\" {$e}"
                 + " isa t - \"{$e}\" r(p: {$e}, q: t) \"\"\"")
                .split(";", -1));

    public static void fuzzerTestOneInput(byte[] input) {
      String words = spelled(input, WORDS);
      run(Statements.LOG, "for $e in %_ return $e" + words);
      run(Statements.LOG, "for $e in // event return" + words);
      run(Statements.LOG, "select $e where $e" + words + " == $f");
    }
  }

  /** Fuzzes JPath. */
  public static final class JPath {
    private static final List<String> WORDS =
        List.of(
            (".x;.l;.name;.timestamp;.trace;.next;.events;.attributes;.items;.value;.Elems;.index;[0];[-1];[0..1];[;];(;);{;};,;.;..;"
                 + "x;l;_;$;$traces;$v;#;not;-;+;*;/;%;@+;@-;&;++;=;!=;<;~;and;xor;0;1;2.5;9223372036854775807;'a';'';/a/;true;?;let"
                 + " $v :=;in;| $sum;| $avg;| $sort;| $uniq;| $head;| $tail;| $cut;| $join;|"
                 + " $grep('a');| $toJson;| $toCsv;$date(;$seconds(;-n;-c;-k 'x';-d;.{x, l};a:")
                .split(";", -1));

    public static void fuzzerTestOneInput(byte[] input) {
      run(Statements.LOG, "$events" + spelled(input, WORDS));
    }
  }

  /** Fuzzes the parsers, and all behind them. */
  public static final class Statements {
    static final byte[] LOG =
        """
        <log><classifier name="c" keys="concept:name x"/><trace><float key="cost:total" value="1"/>
        <event><string key="concept:name" value="a"/><date key="time:timestamp" value="2020-01-01"/><int key="x" value="1"/></event>
        <event><string key="concept:name" value="a"/><string key="x" value="("/><list key="l"><int key="i" value="1"/></list></event>
        </trace><trace/></log>\
        """
            .getBytes(UTF_8);

    public static void fuzzerTestOneInput(byte[] input) {
      run(LOG, new String(input, UTF_8));
    }
  }

  /** Fuzzes SQL. */
  public static final class Sql {
    private static final List<String> WORDS =
        List.of(
            ("SELECT;FROM events e;FROM traces t;WHERE;GROUP BY;HAVING;ORDER BY;LIMIT"
                 + " 1;,;(;);(SELECT;x;e.x;trace_id;t.trace_id;\"time:timestamp\";l;*;+;-;/;%;||;=;<;<>;AND;OR;NOT;IN;EXISTS;IS"
                 + " NULL;NULL;0;1;-1;2.5;1e308;9223372036854775807;'a';'';'(';'2020-01-01';'day';?;TRUE;AS"
                 + " c;c;DISTINCT;DESC;UNION;EXCEPT ALL;JOIN logs ON;FULL JOIN events USING"
                 + " (x);LATERAL;COUNT(*);SUM(;MEDIAN(;STRING_AGG(;ARRAY_AGG(;LAG(;NTILE(;OVER"
                 + " (;OVER ();PARTITION BY;ROWS 1 PRECEDING;RANGE 1 PRECEDING;FILTER (WHERE;ROLLUP"
                 + " (;CASE"
                 + " WHEN;THEN;END;::text;::int;::numeric;::date;::timestamp;::interval;INTERVAL '1"
                 + " month';INTERVAL '1' DAY;AT TIME ZONE"
                 + " 'UTC';DATE_TRUNC(;DATEDIFF(;TO_CHAR(;ROUND(;SUBSTRING(;LPAD(;REGEXP_REPLACE(;COALESCE(;LIKE;BETWEEN;ANY;ARRAY[;];[1];GENERATE_SERIES(;UNNEST(;VALUES;WITH"
                 + " RECURSIVE r(c) AS (;FROM r;FROM;QUALIFY;ON (")
                .split(";", -1));

    public static void fuzzerTestOneInput(byte[] input) {
      String sql = "SELECT" + spelled(input, WORDS);
      run(Statements.LOG, sql);
      run(Statements.LOG, sql + " FROM events e");
    }
  }

  /** Fuzzes the reader, and the store and export behind it. */
  public static final class Logs {
    public static void fuzzerTestOneInput(byte[] input) {
      run(input, "select *, year(e:timestamp)");
    }
  }

  /** Fuzzes the CSV reader: whole files, and rows under a header that gets them past the start. */
  public static final class Csv {
    public static void fuzzerTestOneInput(byte[] input) {
      run("log.csv", input, "select *");
      run(
          "log.csv",
          ("case;activity;time;x;case:y\n" + new String(input, UTF_8)).getBytes(UTF_8),
          "select *");
    }
  }
}
