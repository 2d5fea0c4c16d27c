export class Echo {
  echo(value: unknown): unknown {
    return value;
  }

  pid(): number {
    return process.pid;
  }
}
