package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.jdbc.PqlDriver;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The command line, parsed. Built without annotations, whose reflection would slow every start. */
final class Arguments {
  /** What the result is written as. */
  enum Format {
    TABLE,
    CSV,
    JSON,
    XES,
    DOT
  }

  private static final String EXAMPLES =
      """

      Examples:
        pql examples/logs
        pql examples/logs "select count(t:name), e:name group by ^e:name"
        pql examples/logs "select t:name, t:total" -p shape=flat -o cases.csv
        pql examples/logs "where ^e:name = 'Replace part'" -o replaced.xes
        pql examples/logs "" --format dot | dot -Tsvg > map.svg
        pql examples/logs "SELECT * FROM activities"

      Exit codes: 0 done, 1 failed, 2 wrong usage, 3 wrong statement, 4 missing or
      unreadable logs.\
      """;

  private final CommandLine command;
  private final CommandLine.ParseResult parsed;

  Arguments(String[] args) {
    CommandSpec spec =
        CommandSpec.create()
            .name("pql")
            .version("pql-jdbc " + version())
            .addPositional(
                PositionalParamSpec.builder()
                    .index("0")
                    .arity("1")
                    .required(true)
                    .paramLabel("SOURCE")
                    .type(String.class)
                    .description("A directory of XES logs, one log, or a jdbc:pql: URL.")
                    .build())
            .addPositional(
                PositionalParamSpec.builder()
                    .index("1")
                    .arity("0..1")
                    .paramLabel("STATEMENT")
                    .type(String.class)
                    .description(
                        "PQL, MATCH or SQL; - reads it from standard input. Without one, the source"
                            + " is summarised.")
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
                        "table, csv, json, xes, or dot for a process map. By default the extension"
                            + " of --output decides, or else table.",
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
            .addOption(
                OptionSpec.builder("--raw-csv")
                    .type(boolean.class)
                    .description(
                        "Do not put ' before CSV cells that a spreadsheet would run as formulas.")
                    .build())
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
    spec.usageMessage()
        .description("Ask XES event logs questions in PQL, MATCH or SQL.")
        .footer(EXAMPLES)
        .sortOptions(false);
    command = new CommandLine(spec).setExpandAtFiles(false);
    // A statement may start with a comment, which is no option.
    parsed =
        command.parseArgs(
            Arrays.stream(args)
                .map(arg -> arg.startsWith("--") && arg.contains("\n") ? " " + arg : arg)
                .toArray(String[]::new));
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

  CommandLine.ParameterException misuse(String message) {
    return new CommandLine.ParameterException(command, message);
  }

  private @Nullable String value(String option) {
    return parsed.hasMatchedOption(option) ? parsed.matchedOption(option).<String>getValue() : null;
  }

  String url() {
    String source = parsed.matchedPositionalValue(0, "");
    // A question mark in a path would start the URL's properties.
    String url =
        source.startsWith("jdbc:pql:")
            ? source
            : "jdbc:pql:" + (source.contains("?") ? path(source).toUri() : source);
    // A map needs the tree, to tell where one trace ends.
    url = format() == Format.DOT ? with(url, "shape=tree") : url;
    // What stands in for a missing statement is in languages of its own.
    String language =
        parsed.hasMatchedPositional(1) || value("--file") != null ? value("--language") : "auto";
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
    if (!parsed.hasMatchedPositional(1)) {
      if (file == null) {
        // Without a statement these formats stand for the whole source; only a table summarises it.
        return format() == Format.TABLE ? null : "";
      }
      try (InputStream content = file.equals("-") ? in : Files.newInputStream(path(file))) {
        return StatementInput.read(content);
      }
    } else if (file != null) {
      throw misuse("give the statement itself or --file, not both");
    }
    String text = parsed.matchedPositionalValue(1, "");
    return text.equals("-") ? StatementInput.read(in) : text;
  }

  @Nullable Path output() {
    String output = value("--output");
    return output == null ? null : path(output);
  }

  boolean outputIsDirectory() {
    String output = value("--output");
    return output != null
        && (output.endsWith("/")
            || output.endsWith(File.separator)
            || Files.isDirectory(path(output)));
  }

  private Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw misuse("'" + name + "' is not a path: " + e.getReason());
    }
  }

  Format format() {
    String named = value("--format");
    String output = Objects.toString(value("--output"), "").toLowerCase(Locale.ROOT);
    if (output.matches(".*\\.(csv|json|dot|txt)\\.(gz|zip)")) {
      throw misuse("only xes is written compressed; pipe any other format through gzip");
    }
    for (Format format : Format.values()) {
      if (named == null
          ? output.endsWith("." + format.name().toLowerCase(Locale.ROOT))
          : named.equalsIgnoreCase(format.name())) {
        return format;
      }
    }
    if (named != null) {
      throw misuse("there is no format '" + named + "'; use table, csv, json, xes or dot");
    }
    return outputIsDirectory() || output.matches("(?s).*\\.(xes\\.gz|xez|zip)")
        ? Format.XES
        : Format.TABLE;
  }

  boolean defusesFormulas() {
    return !parsed.hasMatchedOption("--raw-csv");
  }
}
