import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.text.ParseException;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs queries against Java's regular expressions and dates, one per line. A query is a list of strings in
 * hexadecimal UTF-16, so that lone surrogates survive, and each result is printed as JSON.
 */
public class Oracle {
    public static void main(String[] arguments) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        PrintWriter out = new PrintWriter(System.out);
        for (String line; (line = in.readLine()) != null; ) {
            String[] query = Arrays.stream(line.split(",", -1)).map(Oracle::decode).toArray(String[]::new);
            try {
                out.println(runQuery(query));
            } catch (IllegalArgumentException | ParseException rejected) {
                out.println("\"error\"");
            } catch (RuntimeException | StackOverflowError crashed) {
                out.println("\"crash\"");
            }
        }
        out.flush();
    }

    static String runQuery(String[] query) throws ParseException {
        switch (query[0]) {
            case "regex":
                return search(query[1], query[2], query[3]);
            case "zones":
                return json(String.join(" ", TimeZone.getAvailableIDs()));
            case "members":
                return members(query[1]);
            case "parse":
                return Long.toString(dateFormat(query[1], query[2], "en,US").parse(query[3]).getTime());
            default:
                Date date = new Date(Long.parseLong(query[3]));
                return json(dateFormat(query[1], query[2], query[4]).format(date));
        }
    }

    /** The groups of the first match, and the text with every match in angle brackets. */
    static String search(String pattern, String flags, String text) {
        int bits = Pattern.UNIX_LINES
            | (flags.contains("i") ? Pattern.CASE_INSENSITIVE : 0)
            | (flags.contains("m") ? Pattern.MULTILINE : 0)
            | (flags.contains("s") ? Pattern.DOTALL : 0);
        Matcher matcher = Pattern.compile(pattern, bits).matcher(text);
        List<String> groups = new ArrayList<>();
        boolean found = matcher.find();
        for (int number = 0; found && number <= matcher.groupCount(); number++) {
            groups.add(json(matcher.group(number)));
        }
        return "{\"groups\":" + groups + ",\"marked\":" + json(matcher.replaceAll("<$0>")) + "}";
    }

    /** The code points at which the pattern starts or stops matching a single character. */
    static String members(String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher("");
        List<Integer> edges = new ArrayList<>();
        for (int code = 0; code <= Character.MAX_CODE_POINT; code++) {
            if (matcher.reset(Character.toString(code)).matches() == (edges.size() % 2 == 0)) edges.add(code);
        }
        return edges.toString();
    }

    static SimpleDateFormat dateFormat(String pattern, String zone, String locale) {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        String[] parts = (locale + ",").split(",", -1);
        return new SimpleDateFormat(pattern, new Locale(parts[0], parts[1]));
    }

    static String decode(String hex) {
        StringBuilder text = new StringBuilder();
        for (int index = 0; index < hex.length(); index += 4) {
            text.append((char) Integer.parseInt(hex, index, index + 4, 16));
        }
        return text.toString();
    }

    static String json(String text) {
        if (text == null) return "null";
        StringBuilder quoted = new StringBuilder("\"");
        for (char unit : text.toCharArray()) {
            quoted.append("\\u").append(Integer.toHexString(0x10000 | unit), 1, 5);
        }
        return quoted.append('"').toString();
    }
}
