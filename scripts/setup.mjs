// Installs the dependencies and builds, so that a fresh clone needs nothing but Node and npm.
import { build, install } from "./tools.mjs";

install();
build();
