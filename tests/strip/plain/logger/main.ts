function start(): void {}

start();
