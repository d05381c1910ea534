package io.pql.engine.store;

import io.pql.engine.value.Attribute;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a log declares about itself. */
public record LogHeader(
    @Nullable String version,
    @Nullable String features,
    List<Extension> extensions,
    List<Global> globals,
    List<Classifier> classifiers,
    List<Origin> origins) {
  /** A column of a table, and the attribute that it became: as PQL writes it, and its type. */
  public record Origin(String column, String attribute, String type) {}

  /** An extension. Its URI is a name, and is never opened. */
  public record Extension(String name, String prefix, String uri) {}

  /** An attribute that every component of a scope is said to have. */
  public record Global(Scope scope, Attribute attribute) {}

  /** A classifier, with its keys as the file spells them. */
  public record Classifier(Scope scope, String name, String keys) {
    private static final int MOST_WORDS_IN_KEY = 16;

    /**
     * The keys one by one. A key with spaces should be quoted but often is not, so the longest run
     * of words that is a known key counts as one.
     */
    public List<String> split(Predicate<String> isKnown) {
      List<String> found = new ArrayList<>();
      int at = 0;
      while (at < keys.length()) {
        char first = keys.charAt(at);
        int close = first == '\'' || first == '"' ? keys.indexOf(first, at + 1) : -1;
        if (first == ' ') {
          at++;
        } else if (close > 0) {
          found.add(keys.substring(at + 1, close));
          at = close + 1;
        } else {
          int end = endOfKey(at, isKnown);
          found.add(keys.substring(at, end));
          at = end;
        }
      }
      return found;
    }

    private int endOfKey(int start, Predicate<String> isKnown) {
      int best = endOfWord(start);
      int end = best;
      for (int words = 1; words < MOST_WORDS_IN_KEY && end < keys.length(); words++) {
        end = endOfWord(end + 1);
        best = isKnown.test(keys.substring(start, end)) ? end : best;
      }
      return best;
    }

    private int endOfWord(int from) {
      int space = keys.indexOf(' ', from);
      return space < 0 ? keys.length() : space;
    }
  }

  /** Collects declarations, which may stand anywhere in the file. */
  public static final class Builder {
    private final List<Extension> extensions = new ArrayList<>();
    private final List<Global> globals = new ArrayList<>();
    private final List<Classifier> classifiers = new ArrayList<>();
    private final List<Origin> origins = new ArrayList<>();
    private @Nullable String version;
    private @Nullable String features;

    public void root(@Nullable String xesVersion, @Nullable String xesFeatures) {
      version = xesVersion;
      features = xesFeatures;
    }

    public void extension(Extension extension) {
      extensions.add(extension);
    }

    public void global(Scope scope, Attribute attribute) {
      globals.add(new Global(scope, attribute));
    }

    public void classifier(Classifier classifier) {
      classifiers.add(classifier);
    }

    public void origin(Origin origin) {
      origins.add(origin);
    }

    public LogHeader build() {
      return new LogHeader(
          version,
          features,
          List.copyOf(extensions),
          List.copyOf(globals),
          List.copyOf(classifiers),
          List.copyOf(origins));
    }
  }
}
