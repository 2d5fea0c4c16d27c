export class Service {
  protected title = '';

  set name(name: string) {
    this.title = name;
  }
}
