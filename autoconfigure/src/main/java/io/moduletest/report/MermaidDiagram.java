package io.moduletest.report;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apiguardian.api.API;

/** Draws a slice as a Mermaid flowchart. */
@API(status = API.Status.INTERNAL)
public final class MermaidDiagram {

    private MermaidDiagram() {}

    public static String draw(SliceGraph graph) {
        StringBuilder text = new StringBuilder("flowchart LR\n");
        Map<SliceGraph.Node, String> ids = new HashMap<>();
        for (SliceGraph.Node node : graph.nodes()) {
            String id = "n" + ids.size();
            ids.put(node, id);
            String label = '"'
                    + escape(SliceGraph.label(node))
                    + (node.kind() == SliceGraph.Kind.REAL
                            ? ""
                            : " (" + node.kind().name().toLowerCase(Locale.ROOT) + ")")
                    + '"';
            text.append("    ")
                    .append(id)
                    .append(node.kind() == SliceGraph.Kind.REAL ? "[" + label + "]" : "([" + label + "]):::standIn")
                    .append('\n');
        }
        for (SliceGraph.Edge edge : graph.edges()) {
            String arrow = edge.to().kind() == SliceGraph.Kind.REAL ? " --> " : " -.-> ";
            text.append("    ")
                    .append(ids.get(edge.from()))
                    .append(arrow)
                    .append(ids.get(edge.to()))
                    .append('\n');
        }
        return text.append("    classDef standIn stroke-dasharray: 4 3\n").toString();
    }

    /** All but letters, digits and plain punctuation become entity codes, so that no name is read as markup. */
    private static String escape(String name) {
        StringBuilder text = new StringBuilder();
        name.codePoints().forEach(c -> {
            if (Character.isLetterOrDigit(c) || c == ' ' || c == ',' || c == '\'') {
                text.appendCodePoint(c);
            } else {
                text.append('#').append(Character.isISOControl(c) ? 32 : c).append(';');
            }
        });
        return text.toString();
    }
}
