package io.moduletest.redirect;

import io.moduletest.redirect.HttpHook.Call;
import java.util.Set;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Puts the calls of {@link HttpHook} into the class of an {@link HttpSite}. */
final class HttpRewriter extends ClassVisitor {

    private static final String URI = "java/net/URI";

    private static final String STRING = "java/lang/String";

    private static final String OBJECT = "java/lang/Object";

    private static final Set<String> SETTINGS =
            Set.of("Ljava/net/Proxy;", "Ljava/util/concurrent/Executor;", "Lreactor/netty/http/client/HttpClient;");

    private final HttpSite site;

    private final String owner;

    private final String holder;

    private boolean hooked;

    private HttpRewriter(ClassWriter writer, HttpSite site, String owner, String holder) {
        super(SpringAsmInfo.ASM_VERSION, writer);
        this.site = site;
        this.owner = owner;
        this.holder = holder;
    }

    /** Rewrites a class to call the function in the static field {@code HOOK} of the holder. */
    static byte[] rewrite(byte[] bytes, HttpSite site, String holder) {
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        HttpRewriter rewriter = new HttpRewriter(writer, site, reader.getClassName(), holder);
        reader.accept(rewriter, 0);
        if (!rewriter.hooked) {
            throw new IllegalStateException("this version lacks the expected method");
        }
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        MethodVisitor code = super.visitMethod(access, name, descriptor, signature, thrown);
        if ((access & (Opcodes.ACC_STATIC | Opcodes.ACC_BRIDGE)) != 0) {
            return code;
        }
        String method = name + descriptor;
        boolean client = site == HttpSite.REQUEST_FACTORY || site == HttpSite.CONNECTOR || site == HttpSite.JDK_CLIENT;
        if (client && name.equals("<init>")) {
            return new Constructor(code);
        }
        String hookedMethod = switch (site) {
            case REQUEST_FACTORY -> "createRequest(Ljava/net/URI;Lorg/springframework/http/HttpMethod;)";
            case CONNECTOR -> "connect(Lorg/springframework/http/HttpMethod;Ljava/net/URI;";
            case JDK_CLIENT -> "send";
            case JDK_REDIRECT -> "getRedirectedURI(";
            case URL_CONNECTION_REDIRECT -> "followRedirect()";
            case APACHE_ROUTE -> "determineRoute(";
            case APACHE_REDIRECT -> "getLocationURI(";
            case REACTOR_REDIRECT -> "redirect(Ljava/lang/String;)";
            case JETTY_REDIRECT -> "extractRedirectURI(";
        };
        return method.startsWith(hookedMethod) ? new Hooked(code, name, descriptor) : code;
    }

    /** Replaces the value on the stack with the hook's result, given some local variables as arguments. */
    private void callHook(MethodVisitor code, Call call, String resultType, int... variables) {
        code.visitFieldInsn(Opcodes.GETSTATIC, holder, "HOOK", "Ljava/util/function/BiFunction;");
        code.visitInsn(Opcodes.SWAP);
        code.visitIntInsn(Opcodes.BIPUSH, variables.length + 1);
        code.visitTypeInsn(Opcodes.ANEWARRAY, OBJECT);
        for (int i = 0; i <= variables.length; i++) {
            code.visitInsn(Opcodes.DUP);
            code.visitIntInsn(Opcodes.BIPUSH, i);
            if (i == variables.length) {
                code.visitLdcInsn(call.name());
            } else if (variables[i] == 0) {
                loadSubject(code);
            } else {
                code.visitVarInsn(Opcodes.ALOAD, variables[i]);
            }
            code.visitInsn(Opcodes.AASTORE);
        }
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE,
                "java/util/function/BiFunction",
                "apply",
                "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
                true);
        code.visitTypeInsn(Opcodes.CHECKCAST, resultType);
        hooked |= call != Call.CREATED;
    }

    /** Loads {@code this}, or of the JDK's closed classes the field that the hook needs. */
    private void loadSubject(MethodVisitor code) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        switch (site) {
            case JDK_CLIENT ->
                code.visitFieldInsn(Opcodes.GETFIELD, owner, "impl", "Ljdk/internal/net/http/HttpClientImpl;");
            case JDK_REDIRECT -> code.visitFieldInsn(Opcodes.GETFIELD, owner, "uri", "Ljava/net/URI;");
            case URL_CONNECTION_REDIRECT -> code.visitFieldInsn(Opcodes.GETFIELD, owner, "url", "Ljava/net/URL;");
            default -> {}
        }
    }

    private final class Constructor extends MethodVisitor {

        Constructor(MethodVisitor code) {
            super(SpringAsmInfo.ASM_VERSION, code);
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.RETURN) {
                mv.visitVarInsn(Opcodes.ALOAD, 0);
                callHook(mv, Call.CREATED, OBJECT);
                mv.visitInsn(Opcodes.POP);
            }
            super.visitInsn(opcode);
        }
    }

    private final class Hooked extends MethodVisitor {

        private final String name;

        private final String descriptor;

        private boolean locationIsNext;

        Hooked(MethodVisitor code, String name, String descriptor) {
            super(SpringAsmInfo.ASM_VERSION, code);
            this.name = name;
            this.descriptor = descriptor;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            switch (site) {
                case REQUEST_FACTORY -> replaceParameter(1, Call.CREATE_REQUEST, URI, 0, 2);
                case CONNECTOR -> replaceParameter(2, Call.CONNECT, URI, 0);
                case REACTOR_REDIRECT -> replaceParameter(1, Call.REDIRECT, STRING, 0);
                case JDK_CLIENT -> returnEarly();
                default -> {}
            }
        }

        private void replaceParameter(int parameter, Call call, String type, int... variables) {
            mv.visitVarInsn(Opcodes.ALOAD, parameter);
            callHook(mv, call, type, variables);
            mv.visitVarInsn(Opcodes.ASTORE, parameter);
        }

        private void returnEarly() {
            String result = Type.getReturnType(descriptor).getInternalName();
            int[] variables =
                    Type.getArgumentTypes(descriptor).length == 2 ? new int[] {0, 1, 2} : new int[] {0, 1, 2, 3};
            Label asAlways = new Label();
            mv.visitVarInsn(Opcodes.ALOAD, 0);
            callHook(mv, name.equals("send") ? Call.SEND : Call.SEND_ASYNC, result, variables);
            mv.visitInsn(Opcodes.DUP);
            mv.visitJumpInsn(Opcodes.IFNULL, asAlways);
            mv.visitInsn(Opcodes.ARETURN);
            mv.visitLabel(asAlways);
            mv.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {result});
            mv.visitInsn(Opcodes.POP);
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.ARETURN) {
                switch (site) {
                    case CONNECTOR -> callHook(mv, Call.CONNECTED, "reactor/core/publisher/Mono", 0, 1, 2);
                    case APACHE_ROUTE -> callHook(mv, Call.SETTING, "org/apache/hc/client5/http/HttpRoute", 1);
                    case JDK_REDIRECT -> callHook(mv, Call.REDIRECT, URI, 0);
                    case APACHE_REDIRECT, JETTY_REDIRECT -> callHook(mv, Call.REDIRECT, URI, 1);
                    default -> {}
                }
            }
            super.visitInsn(opcode);
        }

        @Override
        public void visitFieldInsn(int opcode, String fieldOwner, String field, String type) {
            super.visitFieldInsn(opcode, fieldOwner, field, type);
            boolean transport = site == HttpSite.REQUEST_FACTORY || site == HttpSite.CONNECTOR;
            if (transport && opcode == Opcodes.GETFIELD && SETTINGS.contains(type)) {
                callHook(mv, Call.SETTING, Type.getType(type).getInternalName(), site == HttpSite.CONNECTOR ? 2 : 1);
            }
        }

        @Override
        public void visitLdcInsn(Object constant) {
            super.visitLdcInsn(constant);
            locationIsNext = site == HttpSite.URL_CONNECTION_REDIRECT && "Location".equals(constant);
        }

        @Override
        public void visitMethodInsn(int opcode, String target, String method, String type, boolean isInterface) {
            super.visitMethodInsn(opcode, target, method, type, isInterface);
            if (locationIsNext && method.equals("getHeaderField")) {
                callHook(mv, Call.REDIRECT, STRING, 0);
            }
            locationIsNext = false;
        }
    }
}
