package io.pql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report's controls work in headless Chromium, which the profile {@code browser} names. */
class BrowserIT {
  /** Works the controls of the page in its frame, and writes down what is then to be seen. */
  private static final String PROBE =
      """
      <iframe src="report.html" width="1300" height="900"></iframe><pre></pre>
      <script>
      onload = () => {
        const page = frames[0].document;
        const seen = selector => [...page.querySelectorAll(selector)].filter(e => e.getBoundingClientRect().width);
        const note = () => document.querySelector("pre").append(
            `[${seen("figure").length} map, ${seen(".activity").length} activities, ${seen(".time").length} timed]`);
        const slider = page.querySelector("[type=range]");
        for (const level of [slider.min, slider.max]) {
          slider.value = level;
          slider.dispatchEvent(new Event("input", { bubbles: true }));
          note();
        }
        page.querySelector("[value=time]").click();
        note();
        document.querySelector("pre").append(`[${page.images.length} images]`,
            `[${page.body.innerText.includes("<img src=x>")}]`);
      };
      </script>
      """;

  @Test
  void theSliderAndTheSwitchChangeTheMap(@TempDir Path directory) throws Exception {
    String browser = System.getProperty("pql.browser", "");
    assumeTrue(!browser.isEmpty(), "needs -Pbrowser");
    Files.writeString(
        directory.resolve("log.xes"),
        Files.readString(Project.LOGS.resolve("repairs.xes"))
            .replace("\"Pay\"", "\"&lt;img src=x>\""));
    Project.runMerged(
        directory, Project.JAVA, "-jar", Project.JAR.toString(), "log.xes", "-o", "report.html");
    Files.writeString(directory.resolve("probe.html"), PROBE);
    List<String> command =
        new ArrayList<>(
            List.of(
                browser,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--user-data-dir=" + directory.resolve("profile"),
                "--dump-dom",
                directory.resolve("probe.html").toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    assertThat(Project.runMerged(directory, command.toArray(String[]::new)))
        .contains(
            "[1 map, 6 activities, 0 timed][1 map, 8 activities, 0 timed][1 map, 8 activities, 1"
                + " timed][0 images][true]");
  }
}
