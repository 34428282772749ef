import java.io.*;
import java.util.*;
import org.apache.maven.artifact.versioning.ComparableVersion;
import org.apache.maven.model.building.*;

/**
 * Prints one line for each input line: `compare A B`, or `version POM OPTION…` with options such as
 * -Dname=value and -Pid.
 */
public class MavenOracle {
  public static void main(String[] args) throws Exception {
    var lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null; ) {
      var words = line.split("\t");
      System.out.println(
          words[0].equals("compare")
              ? Integer.signum(new ComparableVersion(words[1]).compareTo(new ComparableVersion(words[2])))
              : versionOf(words));
    }
  }

  static String versionOf(String[] words) throws Exception {
    var request = new DefaultModelBuildingRequest().setPomFile(new File(words[1]));
    request.setSystemProperties(System.getProperties());
    for (var option : Arrays.copyOfRange(words, 2, words.length)) {
      var parts = option.substring(2).split("=");
      if (option.startsWith("-D")) request.getUserProperties().put(parts[0], parts.length > 1 ? parts[1] : "true");
      else if (option.startsWith("-P!")) request.getInactiveProfileIds().add(option.substring(3));
      else request.getActiveProfileIds().add(parts[0]);
    }
    return new DefaultModelBuilderFactory().newInstance().build(request).getEffectiveModel().getVersion();
  }
}
