declare module "*?raw" {
    const text: string;
    export default text;
}

declare module "*.html";
declare module "*.css";
