package dev.cogwheel.graph;

import dev.cogwheel.text.Text;

public record Edge(String source, String target, Edge.Relation relation) {
    public enum Relation {
        OWNS("owned by"),
        DEPENDS_ON("awaited by"),
        USES("used by"),
        OPENED("opened by"),
        SIGNALS("has");

        private final String backlink;

        Relation(String backlink) {
            this.backlink = backlink;
        }

        public String word() {
            return Text.fold(name());
        }

        /** The relation as its source or its target would say it. */
        String phrase(boolean forwards) {
            return forwards ? word().replace('_', ' ') : backlink;
        }
    }
}
