package io.moduletest.values;

import io.moduletest.support.ClassFiles;
import io.moduletest.support.ClassNames;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.StringUtils;

/**
 * What the project's classes could ask a mock for, as far as their class files show. All tests share one YAML file, so an
 * entry that reaches no mock of one slice is a mistake only if it could reach none in any other.
 */
@API(status = API.Status.INTERNAL)
public final class ProjectMentions {

    private static final Pattern CLASS = Pattern.compile("L([^;<]+)[;<]");

    private static final Map<TypeNames, ProjectMentions> READ = new ConcurrentReferenceHashMap<>();

    private final Set<String> names = new HashSet<>();

    private final Set<String> types = new HashSet<>();

    private ProjectMentions(TypeNames project) {
        project.projectClasses().forEach(name -> {
            ClassReader reader = ClassFiles.read(name.replace('.', '/'));
            if (reader != null) {
                names.add(name);
                names.add(StringUtils.uncapitalizeAsProperty(ClassNames.simpleName(name)));
                reader.accept(new Members(name), ClassReader.SKIP_CODE);
            }
        });
    }

    /** Reads all of the project's classes, once in a JVM. */
    public static ProjectMentions of(TypeNames project) {
        return READ.computeIfAbsent(project, ProjectMentions::new);
    }

    /** Whether a class, member, parameter or annotation could give a bean or a point this name. */
    public boolean hasName(String name) {
        return names.contains(name);
    }

    /** Whether another class has a point of this very type, or a test mocks it. */
    public boolean asksFor(Class<?> type) {
        return types.contains(type.getName());
    }

    private final class Members extends ClassVisitor {

        private final String owner;

        private final Set<String> points = new HashSet<>();

        private boolean test;

        Members(String owner) {
            super(SpringAsmInfo.ASM_VERSION);
            this.owner = owner;
        }

        @Override
        public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            test |= descriptor.contains("Test;") || descriptor.startsWith("Lorg/junit/");
            return new Values("");
        }

        @Override
        public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
            String type = Type.getType(descriptor).getClassName();
            names.add(name);
            if ((access & Opcodes.ACC_SYNTHETIC) == 0) {
                addPoints(signature != null ? signature : descriptor);
            }
            return new FieldVisitor(api) {
                @Override
                public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                    if (annotation.contains("/Mock")) {
                        types.add(type);
                    }
                    return new Values("");
                }
            };
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] thrown) {
            names.add(name);
            names.add(StringUtils.uncapitalizeAsProperty(name.replaceFirst("^set", "")));
            String written = signature != null ? signature : descriptor;
            addPoints(written.substring(0, written.indexOf(')')));
            return new MethodVisitor(api) {
                @Override
                public void visitParameter(String parameter, int modifiers) {
                    names.add(parameter);
                }

                @Override
                public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                    return Members.this.visitAnnotation(annotation, visible);
                }

                @Override
                public AnnotationVisitor visitParameterAnnotation(int index, String annotation, boolean visible) {
                    return new Values("");
                }
            };
        }

        private void addPoints(String signature) {
            CLASS.matcher(signature)
                    .results()
                    .map(match -> match.group(1).replace('/', '.'))
                    .filter(type -> !owner.equals(type) && !owner.startsWith(type + "$"))
                    .forEach(points::add);
        }

        @Override
        public void visitEnd() {
            // What a test injects by its class is its subject.
            if (!test) {
                types.addAll(points);
            }
        }
    }

    private final class Values extends AnnotationVisitor {

        private final String attribute;

        Values(String attribute) {
            super(SpringAsmInfo.ASM_VERSION);
            this.attribute = attribute;
        }

        @Override
        public void visit(@Nullable String name, Object value) {
            if (value instanceof String text) {
                names.add(text);
            } else if (value instanceof Type type && (attribute.equals("mock") || attribute.equals("types"))) {
                types.add(type.getClassName());
            }
        }

        @Override
        public AnnotationVisitor visitArray(String name) {
            return new Values(name);
        }
    }
}
