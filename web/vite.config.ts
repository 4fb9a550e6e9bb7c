import { defineConfig } from "vite";

export default defineConfig({
  build: {
    outDir: "../artifacts/studio",
    rollupOptions: { input: ["index.html", "camera.html"] },
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    license: { fileName: "assets/licenses.txt" },
  },
});
