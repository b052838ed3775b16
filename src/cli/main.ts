#!/usr/bin/env node
import { scaffold } from './scaffold.js';

try {
  for (const line of scaffold(process.argv.slice(2))) console.log(line);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
