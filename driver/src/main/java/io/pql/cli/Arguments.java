package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.jdbc.PqlDriver;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The command line, parsed. Built without annotations, whose reflection would slow every start. */
final class Arguments {

  private static final String EXAMPLES =
      """

      Examples:
        pql examples/logs
        pql examples/logs "select count(t:name), e:name group by ^e:name"
        pql examples/logs "select t:name, t:total" -p shape=flat -o cases.csv
        pql examples/logs "where ^e:name = 'Replace part'" -o replaced.xes
        pql examples/logs -o report.html
        pql examples/logs --shell
        pql examples/logs "SELECT * FROM activities"

      Exit codes: 0 done, 1 failed, 2 wrong usage, 3 wrong statement, 4 missing or
      unreadable logs.\
      """;

  private final CommandLine command;
  private final CommandLine.ParseResult parsed;

  private static CommandSpec specification() {
    return CommandSpec.create()
        .name("pql")
        .version("pql-jdbc " + version())
        .addPositional(
            PositionalParamSpec.builder()
                .index("0")
                .arity("1")
                .required(true)
                .paramLabel("SOURCE")
                .type(String.class)
                .description("A directory of logs, one XES or CSV log, or a jdbc:pql: URL.")
                .build())
        .addPositional(
            PositionalParamSpec.builder()
                .index("1")
                .arity("0..1")
                .paramLabel("STATEMENT")
                .type(String.class)
                .description(
                    "PQL or another language; - reads it from standard input. Without one, the"
                        + " source is summarised.")
                .build())
        .addOption(option("FILE", "Read the statement from a file.", "-f", "--file").build())
        .addOption(
            option(
                    "LANGUAGE",
                    "The statement's language, such as sql. By default its text tells.",
                    "--language")
                .build())
        .addOption(
            option("CONDITION", "See only what this PQL condition keeps.", "--where").build())
        .addOption(
            option(
                    "FORMAT",
                    "table, csv, json, parquet or xes; html for a report; svg or dot for a"
                        + " process map. By default the extension of --output decides, or else"
                        + " table.",
                    "--format")
                .build())
        .addOption(
            option(
                    "FILE",
                    "Write to a file. For xes also a .xes.gz, or a .zip or directory/ for"
                        + " several logs.",
                    "-o",
                    "--output")
                .build())
        .addOption(
            option(
                    "KEY=VALUE",
                    "A connection property, such as shape=flat or timeZone=Europe/Warsaw.",
                    "-p",
                    "--property")
                .type(Map.class)
                .auxiliaryTypes(String.class, String.class)
                .build())
        .addOption(option("PERCENT", "How much of the flow a map shows.", "--detail").build())
        .addOption(flag("--times", "Label a map with median times."))
        .addOption(
            flag(
                "--shell", "Ask one statement after another, or run a script from standard input."))
        .addOption(
            flag(
                "--raw-csv",
                "Do not put ' before CSV cells that a spreadsheet would run as formulas."))
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
  }

  Arguments(String[] args) {
    CommandSpec spec = specification();
    spec.usageMessage()
        .description("Ask XES event logs questions in PQL, MATCH, SQL, JPath, QQL or TMQL.")
        .footer(EXAMPLES)
        .sortOptions(false);
    command = new CommandLine(spec).setExpandAtFiles(false);
    try {
      // A statement may start with a comment, which is no option.
      parsed =
          command.parseArgs(
              Arrays.stream(args)
                  .map(arg -> arg.startsWith("--") && arg.contains("\n") ? " " + arg : arg)
                  .toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new Misuse(e.getMessage());
    }
  }

  private static OptionSpec flag(String name, String description) {
    return OptionSpec.builder(name).type(boolean.class).description(description).build();
  }

  private static String version() {
    PqlDriver driver = new PqlDriver();
    return Objects.requireNonNullElse(
        Arguments.class.getPackage().getImplementationVersion(),
        driver.getMajorVersion() + "." + driver.getMinorVersion() + ".0");
  }

  private static OptionSpec.Builder option(String label, String description, String... names) {
    return OptionSpec.builder(names).paramLabel(label).type(String.class).description(description);
  }

  /** Prints the help or the version if either was asked for, and tells whether it was. */
  boolean printHelp(PrintWriter out) {
    if (parsed.isUsageHelpRequested()) {
      command.usage(out, CommandLine.Help.Ansi.OFF);
    } else if (parsed.isVersionHelpRequested()) {
      command.printVersionHelp(out);
    }
    return parsed.isUsageHelpRequested() || parsed.isVersionHelpRequested();
  }

  private @Nullable String value(String option) {
    return parsed.hasMatchedOption(option) ? parsed.matchedOption(option).<String>getValue() : null;
  }

  String url(boolean asTree, boolean hasLanguage) {
    String source = parsed.matchedPositionalValue(0, "");
    // A question mark in a path would start the URL's properties.
    String url =
        source.startsWith("jdbc:pql:")
            ? source
            : "jdbc:pql:" + (source.contains("?") ? path(source).toUri() : source);
    url = asTree ? with(url, "shape=tree") : url;
    String language = hasLanguage ? value("--language") : "auto";
    return with(with(url, "language", language), "filter", value("--where"));
  }

  /** The driver takes a plus for a plus. */
  private static String with(String url, String key, @Nullable String value) {
    return value == null
        ? url
        : with(url, key + "=" + URLEncoder.encode(value, UTF_8).replace("+", "%20"));
  }

  private static String with(String url, String property) {
    return url + (url.contains("?") ? "&" : "?") + property;
  }

  Properties properties() {
    Properties properties = new Properties();
    properties.putAll(parsed.<Map<String, String>>matchedOptionValue("--property", Map.of()));

    return properties;
  }

  /** The statement, or null if there is none. */
  @Nullable String statement(InputStream in) throws IOException {
    String file = value("--file");
    if (isShell() && (hasStatement() || value("--output") != null)) {
      throw new Misuse(
          "--shell reads its statements from standard input, and has .output for files");
    } else if (!parsed.hasMatchedPositional(1)) {
      if (file == null) {
        return null;
      }
      try (InputStream content = file.equals("-") ? in : Files.newInputStream(path(file))) {
        return StatementInput.read(content);
      }
    } else if (file != null) {
      throw new Misuse("give the statement itself or --file, not both");
    }
    String text = parsed.matchedPositionalValue(1, "");
    return text.equals("-") ? StatementInput.read(in) : text;
  }

  private boolean hasStatement() {
    return parsed.hasMatchedPositional(1) || value("--file") != null;
  }

  boolean isShell() {
    return parsed.hasMatchedOption("--shell");
  }

  /** The condition of --where, or nothing. */
  String filter() {
    return Objects.toString(value("--where"), "");
  }

  static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new Misuse("'" + name + "' is not a path: " + e.getReason());
    }
  }

  Destination destination() {
    Destination destination = Destination.of(value("--format"), value("--output"));
    if ((detail().isPresent() || showsTimes()) && !destination.format().isPicture() && !isShell()) {
      throw new Misuse("--detail and --times are for the formats html, svg and dot");
    }
    return destination;
  }

  OptionalDouble detail() {
    String percent = value("--detail");
    if (percent != null && !percent.matches("(100(\\.0*)?|\\d{1,2}(\\.\\d+)?)%?")) {
      throw new Misuse("--detail takes a percentage from 0 to 100, not '" + percent + "'");
    }
    return percent == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(Double.parseDouble(percent.replace("%", "")));
  }

  boolean showsTimes() {
    return parsed.hasMatchedOption("--times");
  }

  boolean defusesFormulas() {
    return !parsed.hasMatchedOption("--raw-csv");
  }
}
