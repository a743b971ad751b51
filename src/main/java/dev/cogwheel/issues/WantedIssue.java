package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The issue that one item asks for, before it meets what people added. */
record WantedIssue(
        String key, String title, String text, List<String> labels, List<String> assignees, ObjectNode item) {}
