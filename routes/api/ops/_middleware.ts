export { default } from "@/routes/ops/_middleware.ts";
