package io.pql.engine.language.sql;

import java.util.ArrayList;
import java.util.List;

/** A text with some parts replaced, which knows where each of its characters came from. */
final class EditedText {
  private record Edit(int from, int to, String replacement) {}

  private final String original;
  private final List<Edit> edits = new ArrayList<>();

  EditedText(String original) {
    this.original = original;
  }

  /** Parts must not overlap. Of two at one place, the earlier edit comes first. */
  void replace(int from, int to, String replacement) {
    int at = edits.size();
    while (at > 0 && (edits.get(at - 1).from > from || edits.get(at - 1).to > to)) {
      at--;
    }
    edits.add(at, new Edit(from, to, replacement));
  }

  void insert(int at, String text) {
    replace(at, at, text);
  }

  String original() {
    return original;
  }

  String edited() {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Edit edit : edits) {
      text.append(original, copied, Math.max(copied, edit.from)).append(edit.replacement);
      copied = Math.max(copied, edit.to);
    }
    return text.append(original, copied, original.length()).toString();
  }

  /**
   * Where an offset was. One inside a replacement is at the start or the end of what it replaced.
   */
  int originOf(int offset, boolean isEnd) {
    int shift = 0;
    for (Edit edit : edits) {
      int start = edit.from + shift;
      if (offset < start || (isEnd && offset == start)) {
        break;
      } else if (offset < start + edit.replacement.length()) {
        return isEnd ? edit.to : edit.from;
      }
      shift += edit.replacement.length() - (edit.to - edit.from);
    }
    return Math.min(offset - shift, original.length());
  }
}
