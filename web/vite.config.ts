import { defineConfig } from "vite";

export default defineConfig({
  build: {
    outDir: "../artifacts/studio",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    license: { fileName: "assets/licenses.txt" },
  },
});
